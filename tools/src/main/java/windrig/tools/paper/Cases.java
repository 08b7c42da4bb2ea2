package windrig.tools.paper;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import windrig.config.Scenario;
import windrig.config.ScenarioBuilder;
import windrig.config.Signal;
import windrig.rig.event.Events;
import windrig.rig.loop.FrameSink;
import windrig.tools.analysis.Analysis;
import windrig.tools.analysis.Curve;
import windrig.tools.campaign.CampaignReport;
import windrig.tools.campaign.Findings;
import windrig.tools.campaign.Grid;
import windrig.tools.campaign.Trial;
import windrig.tools.folder.RunCharts;
import windrig.tools.page.Page;

/** The paper's two closed-loop cases, on our stand-in for its aeroelastic turbine. */
final class Cases {
    private static final String STAND_IN =
            "The paper has one wind, which is not published, and a full aeroelastic model; we have seeded winds and one tower mode, and single winds scatter widely.";

    private final Page page;
    private final List<Claim> claims;

    Cases(Page page, List<Claim> claims) {
        this.page = page;
        this.claims = claims;
    }

    void ramp() {
        Scenario base = new ScenarioBuilder().build();
        double naturalRadS = base.tower().naturalFrequencyRadS();
        Map<String, Map<String, Curve>> runs = new LinkedHashMap<>();
        for (List<String> variant : List.of(
                List.of("K·ω²", "controller.kind=k-omega-squared"),
                List.of("MPC, nearest", "controller.scheduling=nearest"),
                List.of("MPC, interpolated", "controller.scheduling=interpolated"))) {
            double[] crossingS = {Double.NaN};
            Trial.Outcome outcome = plot(
                    runs,
                    variant.get(0),
                    ScenarioBuilder.from(base).set(variant.get(1)).build(),
                    frame -> {
                        if (Double.isNaN(crossingS[0]) && frame.get(Signal.ROTOR_SPEED_RAD_S) >= naturalRadS) {
                            crossingS[0] = frame.get(Signal.TIME_S);
                        }
                    });
            boolean mpc = runs.size() > 1;
            claims.add(new Claim(
                    "Case 1",
                    "First reaches ωn: " + variant.get(0),
                    mpc ? "near 100 s" : "-",
                    crossingS[0],
                    "s",
                    runs.size() == 2
                            ? "The paper gives no unit for the torque in its cost. MN m on the rotor's shaft reproduces its crossing."
                            : ""));
            claims.add(new Claim(
                    "Case 1",
                    "Time within 5 % of ωn: " + variant.get(0),
                    mpc ? "waits, then crosses fast" : "-",
                    outcome.nearResonanceS().get(0),
                    "s",
                    ""));
        }
        new RunCharts(base, runs).signals(page.section("Case 1: the wind rises from 5.5 to 8 m/s"));
    }

    void turbulence(int winds) {
        Scenario base = new ScenarioBuilder().set("wind.kind=turbulent").build();
        var grid = new Grid(
                ScenarioBuilder.from(base),
                List.of(),
                List.of(),
                List.of("controller.q=0.1,0.25", "controller.scheduling=nearest,interpolated"),
                List.of(),
                LongStream.rangeClosed(1, winds).boxed().toList());
        Map<String, Trial.Outcome> outcomes = grid.plan().runs().parallelStream()
                .collect(Collectors.toMap(run -> run, run -> Trial.outcome(grid.scenario(run))));
        Findings findings = Findings.of(grid.plan(), run -> requireNonNull(outcomes.get(run)));
        for (Findings.Variant variant : findings.variants().stream()
                .filter(each -> each.name().endsWith("nearest"))
                .toList()) {
            boolean published = variant.name().contains("q=0.1");
            String weight = ", mean of " + winds + " winds, Q = " + (published ? "0.1" : "0.25");
            claims.add(new Claim(
                    "Case 2",
                    "DEL" + weight,
                    published ? "-52 %" : "-",
                    variant.delChangePct().mean(),
                    "%",
                    published ? STAND_IN : ""));
            claims.add(new Claim(
                    "Case 2",
                    "Energy" + weight,
                    published ? "-0.36 %" : "-",
                    variant.energyChangePct().mean(),
                    "%",
                    published
                            ? "Waiting above the resonance runs the rotor nearer the fit's true peak than the printed K does, which wins energy back."
                            : ""));
            claims.add(new Claim(
                    "Case 2",
                    "Spectrum at ωn" + weight,
                    published ? "-18 dB" : "-",
                    variant.spectrumChangeDb().mean(),
                    "dB",
                    published
                            ? "Our tower has 1 % damping and rings on after each crossing. A higher Q crosses less often."
                            : ""));
        }
        Map<String, Map<String, Curve>> runs = new LinkedHashMap<>();
        plot(
                runs,
                "K·ω²",
                ScenarioBuilder.from(base)
                        .set("controller.kind=k-omega-squared")
                        .build(),
                frame -> {});
        plot(runs, "MPC", base, frame -> {});
        page.section("Case 2: turbulence of mean 6.5 m/s")
                .paragraph("Changes from K·ω² over " + winds
                        + " winds, with 95 % confidence intervals. The plots show the first wind, at Q = 0.1.")
                .table(CampaignReport.table(findings));
        var charts = new RunCharts(base, runs);
        charts.signals(page);
        charts.distributions(page);
    }

    private static Trial.Outcome plot(
            Map<String, Map<String, Curve>> runs, String label, Scenario scenario, FrameSink watcher) {
        var analysis = new Analysis(scenario, false, Events.NONE);
        Trial.Outcome outcome = Trial.outcome(scenario, analysis.andThen(watcher));
        runs.put(label, analysis.curves(analysis.loads.finish()));
        return outcome;
    }
}
