package windrig.tools.doctor;

/** One thing checked. The fix is the command that puts it right, or empty if it is in order. */
public record Finding(String check, boolean ok, String found, String fix) {
    static Finding of(String check, boolean ok, String found, String fix) {
        return new Finding(check, ok, found, ok ? "" : fix);
    }
}
