package windrig.tools.doctor;

/** @param fix the command that puts it right; empty if it is in order, or if nothing here can */
public record Finding(String check, boolean ok, String found, String fix) {
    static Finding of(String check, boolean ok, String found, String fix) {
        return new Finding(check, ok, found, ok ? "" : fix);
    }
}
