package windrig.plant.wind;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import windrig.config.Scenario;
import windrig.config.WindSpec;
import windrig.config.input.Words;

/**
 * A scenario's wind, read through and checked before anything starts.
 *
 * @param durationS how long the run will be
 * @param notes what was played and which policies acted, for the report
 * @param warnings what was assumed of a file, and could make the wind wrong
 * @param files the files that it reads
 * @param hasField whether any of them differs across the rotor
 */
public record WindPlan(
        double durationS,
        List<String> notes,
        List<String> warnings,
        List<Path> files,
        boolean hasField,
        Supplier<Wind> opener) {
    private static final double STEADY_S = 600;
    private static final double TURBULENT_BLOCK_S = 2000;

    public static WindPlan of(Scenario scenario) {
        WindSpec spec = scenario.wind();
        double rateHz = scenario.run().rateHz();
        return switch (spec.kind()) {
            case STEADY ->
                synthetic(scenario, STEADY_S, "Steady at " + Words.number(spec.meanMS()) + " m/s.", () -> spec::meanMS);
            case RAMP ->
                synthetic(
                        scenario,
                        spec.rampS(),
                        "A ramp from " + Words.number(spec.fromMS()) + " to " + Words.number(spec.toMS()) + " m/s in "
                                + Words.number(spec.rampS()) + " s.",
                        () -> ramp(spec, rateHz));
            case TURBULENT ->
                synthetic(
                        scenario,
                        TURBULENT_BLOCK_S,
                        "Kaimal turbulence of mean " + Words.number(spec.meanMS()) + " m/s and intensity "
                                + Words.number(100 * spec.intensity()) + " %, seed " + spec.seed()
                                + (spec.rotorAveraging() ? ", low-passed to the rotor." : "."),
                        () -> new Sampler(
                                new Turbulence(blocks(spec, scenario.turbine().radiusM()), spec), rateHz));
            case PLANT -> synthetic(scenario, STEADY_S, "The wind is the plant's own.", () -> () -> 0);
            case FILE -> new RecordedWind(scenario).plan();
        };
    }

    public Wind open() {
        return opener.get();
    }

    private static WindPlan synthetic(Scenario scenario, double lengthS, String note, Supplier<Wind> opener) {
        return new WindPlan(
                requireNonNullElse(scenario.run().durationS(), lengthS),
                List.of(note),
                List.of(),
                List.of(),
                false,
                opener);
    }

    private static Wind ramp(WindSpec spec, double rateHz) {
        PrimitiveIterator.OfLong ticks = LongStream.iterate(0, tick -> tick + 1).iterator();
        return () ->
                spec.fromMS() + (spec.toMS() - spec.fromMS()) * Math.min(1, ticks.nextLong() / rateHz / spec.rampS());
    }

    private static Knots blocks(WindSpec spec, double radiusM) {
        return new Knots() {
            @Override
            boolean next() {
                timeS += intervalS;
                intervalS = TURBULENT_BLOCK_S;
                speedMS = spec.meanMS();
                lagS = spec.rotorAveraging() ? rotorLagS(radiusM, speedMS) : 0;
                return true;
            }
        };
    }
}
