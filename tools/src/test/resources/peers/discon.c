/* A Bladed-style controller: K·ω² on the generator's speed. Built with CRASH_AT_S, it crashes then; it exits with EXIT_AT_S, and hangs with HANG_AT_S. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void DISCON(float *swap, int *fail, const char *parameter_file, const char *root_name, char *message) {
    static int started;
    if (swap[0] == 0 && started++) {
        *fail = -1;
        snprintf(message, (size_t)swap[48], "started twice");
        return;
    }
#ifndef QUIET
    if (swap[0] == 0) puts("a greeting that must stay out of the results");
#endif
#ifdef HANG_AT_S
    if (swap[1] > HANG_AT_S) {
        puts("waiting for ever");
        for (;;) sleep(1);
    }
#endif
#ifdef WITH_FILES /* Copies a line from the user's folder into a working file, through a library beside this one. */
    void copy_line(const char *from, const char *to);
    if (swap[0] == 0) copy_line("gains.txt", "seen.txt");
#endif
#ifdef CRASH_AT_S
    if (swap[1] > CRASH_AT_S) *(volatile int *)0 = 0;
#endif
#ifdef EXIT_AT_S
    if (swap[1] > EXIT_AT_S) {
        puts("giving up");
        exit(0);
    }
#endif
    swap[46] = 2.332273f * swap[19] * swap[19];
    swap[44] = 0;
#ifdef STOP_AT_S /* Opens the contactor and sets the brake. */
    swap[34] = swap[1] <= STOP_AT_S;
    swap[35] = swap[1] > STOP_AT_S;
#endif
#ifdef DAMPER
    static float velocity;
    velocity += swap[2] * (swap[53] - 0.05f * velocity);
    swap[46] += DAMPER * velocity;
#endif
#ifdef PITCH_FROM_MEASURED
    swap[44] = swap[3] + (swap[20] > 1.267f ? 0.13f : -0.13f) * swap[2];
#endif
    *fail = 0;
#ifdef DEMANDING /* Warns, logs the records that it is given, and from 2 s on asks for too much. */
    static const int logged[] = {5, 9, 13, 16, 19, 22, 28, 53, 83, 109, 129};
    snprintf((char *)root_name, (size_t)swap[63], "Fine:rad;=Rate:rad/s;");
    swap[64] = 11;
    for (int i = 0; i < 11; i++) swap[(int)swap[62] - 1 + i] = swap[logged[i] - 1];
    if (swap[1] > 2) {
        *fail = 1;
        snprintf(message, (size_t)swap[48], "oil at %.2f K", 350 + swap[1]);
        swap[41] = 0.03f;
        swap[47] = 0.01f;
        swap[119] = 0.1f;
    }
#endif
}
