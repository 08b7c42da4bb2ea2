package windrig.control.supervision;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import windrig.config.input.Words;

/** Turns the first alert of each kind into a warning. Only that allocates. */
public final class Alerts {
    private final Set<Alert> raised = EnumSet.noneOf(Alert.class);
    private final Consumer<String> warnings;
    private double timeS;

    public Alerts(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    public void setTime(double nowS) {
        timeS = nowS;
    }

    /** Returns the condition. */
    public boolean raiseIf(boolean condition, Alert alert) {
        if (condition && raised.add(alert)) {
            warnings.accept("at " + Words.number(timeS, 6) + " s " + alert.text);
        }
        return condition;
    }
}
