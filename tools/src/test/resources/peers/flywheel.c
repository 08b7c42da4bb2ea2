/* A flywheel of 1e7 kg m^2 under a constant 2 MN m, as an FMU of either version. Variables: 0 the torque in kN m on a
   shaft geared by 97, 1 the speed in rpm, 2 the steps so far, 3 the start speed. It fails at FAIL_AT_S. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static double value[4] = {0, 0, 0, 9};
static void (*log2)(void *, const char *, int, const char *, const char *, ...);
static void (*log3)(void *, int, const char *, const char *);

static int step(double time, double length) {
#ifdef FAIL_AT_S
    if (time > FAIL_AT_S) {
        if (log2) log2(NULL, "wheel", 3, "error", "%s broke at %.1f s, after %d steps", "the rim", time, (int)value[2]);
        if (log3) log3(NULL, 3, "error", "the rim broke");
        return 3;
    }
#endif
    value[1] += length * (2e6 - 97e3 * value[0]) / 1e7 * 30 / 3.141592653589793;
    value[2]++;
    return 0;
}

#define ACCESS(version, name, type) \
    int fmi##version##Get##name(void *c, const unsigned *at, size_t n, type *v) { while (n--) v[n] = value[at[n]]; return 0; } \
    int fmi##version##Set##name(void *c, const unsigned *at, size_t n, const type *v) { while (n--) value[at[n]] = v[n]; return 0; }
#define LIFE(version) \
    int fmi##version##EnterInitializationMode(void *c) { return 0; } \
    int fmi##version##ExitInitializationMode(void *c) { value[1] = value[3]; return 0; } \
    int fmi##version##Terminate(void *c) { return 0; } \
    void fmi##version##FreeInstance(void *c) {}

ACCESS(2, Real, double) ACCESS(2, Integer, int) LIFE(2)
ACCESS(3, Float64, double) ACCESS(3, Float32, float) ACCESS(3, UInt16, uint16_t) LIFE(3)

void *fmi2Instantiate(const char *name, int type, const char *guid, const char *resources, void **callbacks) {
    log2 = callbacks[0];
    return type == 1 && guid[0] == 'g' && resources[0] == 'f' ? value : NULL;
}
int fmi2SetupExperiment(void *c) { return 0; }
int fmi2DoStep(void *c, double time, double length) { return step(time, length); }

void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources, bool visible, bool logging,
        bool events, bool early, const void *required, size_t count, void *own, void *logger) {
    log3 = logger;
    return token[0] == 'g' && resources[0] == '/' && !events ? value : NULL;
}
int fmi3DoStep(void *c, double time, double length, bool final, bool *event, bool *end, bool *early, double *reached) {
    *event = *end = *early = false;
    *reached = time + length;
    return step(time, length);
}
