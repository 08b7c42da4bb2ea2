package windrig.rig.drive;

import java.util.concurrent.locks.LockSupport;
import windrig.config.Scenario;
import windrig.rig.event.Events;
import windrig.rig.os.Clock;
import windrig.rig.os.Mailbox;
import windrig.rig.os.RealTime;

/**
 * A thread that talks to one drive. It writes only what has just been sent to it and never repeats itself, so if the
 * plant thread hangs the drive's own communication timeout acts.
 */
public final class DriveBus implements AutoCloseable {
    private static final int RESULT = Channel.ALL.size();

    private final Drive drive;
    private final Mailbox demands = new Mailbox(RESULT);
    private final Mailbox replies = new Mailbox(RESULT + 1);
    private final Thread thread;
    private volatile boolean closed;

    public DriveBus(Drive drive, Side side, Scenario scenario, Events events) {
        this.drive = drive;
        thread = RealTime.linkThreads(scenario.run(), "bus-" + side.key).newThread(() -> {
            warmUp(Clock.ns(scenario.busPeriodTicks() * scenario.stepS()));
            serve(side, events);
        });
        thread.start();
    }

    /** The plant thread's end. Take it once. */
    public DrivePort port() {
        return new Port();
    }

    // A class apart, with no string constants for the plant thread to allocate when it has these methods compiled.
    private final class Port implements DrivePort {
        private final double[] reply = new double[RESULT + 1];
        private long lastReply;

        @Override
        public void send(double[] signals) {
            demands.write(signals);
            LockSupport.unpark(thread);
        }

        @Override
        public Drive.Result receive(double[] signals) {
            long version = replies.tryRead(reply);
            if (version <= lastReply) {
                return Drive.Result.NO_REPLY;
            }
            lastReply = version;
            if (reply[RESULT] != 0) {
                return Drive.Result.BAD_QUALITY;
            }
            int first = Channel.STATUS_WORD.ordinal();
            System.arraycopy(reply, first, signals, first, RESULT - first);
            return Drive.Result.GOOD;
        }
    }

    // Until there is something to send it reads at the bus rate, so that the shaft does not start on cold code.
    private void warmUp(long periodNs) {
        double[] signals = Channel.blank();
        while (!closed && demands.read(signals) == 0) {
            long nextNs = System.nanoTime() + periodNs;
            drive.read(signals);
            if (demands.read(signals) == 0) {
                LockSupport.parkNanos(nextNs - System.nanoTime());
            }
        }
    }

    private void serve(Side side, Events events) {
        double[] signals = Channel.blank();
        double[] answer = new double[RESULT + 1];
        long served = 0;
        boolean failing = false;
        while (true) {
            boolean closing = closed;
            long version = demands.read(signals);
            if (version == served) {
                if (closing) {
                    return;
                }
                LockSupport.park();
                continue;
            }
            served = version;
            Drive.Result result = drive.exchange(signals);
            if (result != Drive.Result.NO_REPLY) {
                System.arraycopy(signals, 0, answer, 0, RESULT);
                answer[RESULT] = result == Drive.Result.GOOD ? 0 : 1;
                replies.write(answer);
            }
            if (failing == (result == Drive.Result.GOOD)) {
                failing = !failing;
                events.log(
                        failing ? "link" : "reconnection",
                        "the " + side.key + " drive" + (failing ? ": " + drive.problem() : " answers again"));
            }
        }
    }

    /** Lets the last demand go out first. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        RealTime.join(thread, 2);
        drive.close();
    }
}
