package windrig.control.law;

import windrig.control.Command;
import windrig.control.Measurement;

/** Something that adds to K·ω² between minimum and rated speed. */
interface OffsetLaw {
    OffsetLaw NONE = (in, elapsedS, active, out) -> 0;

    /**
     * Called at every sample, in service or not, so that its estimates stay current.
     *
     * @param elapsedS since the last sample; 0 at the first
     * @param out holds the last torque and the present wind estimate, and takes the law's own diagnostics
     */
    double offsetNm(Measurement in, double elapsedS, boolean active, Command out);
}
