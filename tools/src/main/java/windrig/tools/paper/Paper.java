package windrig.tools.paper;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windrig.tools.page.Page;

/** Every published experiment, as one page. */
public record Paper(List<Claim> claims, String html) {
    public static final List<String> HEADINGS = List.of("Experiment", "Figure", "Published", "Ours", "Why they differ");

    /** The table is a Cp_Ct_Cq file to draw beside the fit. */
    public static Paper reproduce(int winds, @Nullable Path table) {
        var page = new Page(
                "The paper, reproduced",
                "S. P. Mulders, T. G. Hovgaard, J. D. Grunnet and J.-W. van Wingerden, \"Preventing wind turbine tower natural frequency excitation with a quasi-LPV model predictive control scheme\"");
        List<Claim> claims = new ArrayList<>();
        var tower = new TowerExperiments(page, claims);
        tower.bode();
        tower.sweep();
        tower.coefficients(table);
        tower.models();
        var cases = new Cases(page, claims);
        cases.ramp();
        cases.turbulence(winds);
        return new Paper(
                claims,
                page.sectionAtTop(top -> top.section("Our figures beside theirs")
                                .table(HEADINGS, claims.stream().map(Claim::row).toList()))
                        .html());
    }
}
