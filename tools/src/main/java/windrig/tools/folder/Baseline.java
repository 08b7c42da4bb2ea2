package windrig.tools.folder;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import windrig.config.Scenario;
import windrig.config.Signal;
import windrig.config.input.Words;
import windrig.tools.analysis.Analysis;
import windrig.tools.analysis.Curve;
import windrig.tools.page.Page;

/** K·ω², simulated in a run's own wind. Its curves are kept among the run's, under a prefix. */
public final class Baseline {
    private static final String PREFIX = "baseline.";
    private static final List<String> KEPT =
            List.of(Analysis.key(Signal.ROTOR_SPEED_RAD_S), Analysis.key(Signal.TOWER_DISPLACEMENT_M));

    private final Map<String, Curve> own;
    private final Map<String, Curve> baseline;

    private Baseline(Map<String, Curve> curves) {
        own = curves;
        baseline = KEPT.stream()
                .collect(Collectors.toMap(key -> key, key -> curves.getOrDefault(PREFIX + key, Curve.EMPTY)));
    }

    public static Map<String, Curve> toStore(Map<String, Curve> curves) {
        return KEPT.stream()
                .collect(Collectors.toMap(key -> PREFIX + key, key -> curves.getOrDefault(key, Curve.EMPTY)));
    }

    /** Empty unless the run has one, and went on for as long with nothing injected. */
    public static Optional<Baseline> of(RunFolder run) {
        return run.isClosed()
                        && run.summary().trips().isEmpty()
                        && run.scenario().build().fault().isEmpty()
                ? Optional.of(run.curves())
                        .filter(curves -> curves.containsKey(PREFIX + KEPT.get(0)))
                        .map(Baseline::new)
                : Optional.empty();
    }

    public String verdict() {
        return "The tower top swung over " + Words.number(swingM(own), 2)
                + " m. With K·ω², the usual law, it swings over " + Words.number(swingM(baseline), 2)
                + " m in the same wind.";
    }

    private static double swingM(Map<String, Curve> curves) {
        DoubleSummaryStatistics span = Arrays.stream(
                        curves.getOrDefault(Analysis.key(Signal.TOWER_DISPLACEMENT_M), Curve.EMPTY)
                                .y())
                .filter(Double::isFinite)
                .summaryStatistics();
        return span.getMax() - span.getMin();
    }

    void draw(Page page, Scenario scenario) {
        Map<String, Map<String, Curve>> runs = new LinkedHashMap<>();
        runs.put("this run", own);
        runs.put("K·ω², simulated", baseline);
        var charts = new RunCharts(scenario, runs);
        page.section("Beside K·ω²")
                .paragraph(
                        verdict()
                                + " K·ω² follows the wind onto the resonance. This controller holds the rotor back, at the cost of a little energy, until it can cross quickly.")
                .chart(charts.speed())
                .chart(charts.sway());
    }
}
