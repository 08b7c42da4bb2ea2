/* A K·ω² controller as a Modbus RTU master. To port it, replace the functions above the line.
 *
 *   cc -O2 -o modbus-target modbus-target.c
 *   ./modbus-target PORT [DELAY_US [EVERY]]
 *
 * DELAY_US plants a delay in every EVERY-th cycle, to see that the rig finds it. */
#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static int port;

static int open_port(const char *name) {
    struct termios mode;
    port = open(name, O_RDWR | O_NOCTTY);
    if (port < 0 || tcgetattr(port, &mode) != 0) return 0;
    cfmakeraw(&mode);
    cfsetspeed(&mode, B115200);
    mode.c_cflag |= CLOCAL | CREAD | PARENB;
    tcsetattr(port, TCSANOW, &mode); /* a pty refuses the parity, and needs none */
    return 1;
}

static int send_bytes(const uint8_t *bytes, int count) {
    tcflush(port, TCIFLUSH);
    return write(port, bytes, count) == count;
}

static int receive_bytes(uint8_t *bytes, int count) {
    struct pollfd watch = {port, POLLIN, 0};
    for (int got = 0, more; got < count; got += more) {
        if (poll(&watch, 1, 200) <= 0 || (more = read(port, bytes + got, count - got)) <= 0) return 0;
    }
    return 1;
}

static int64_t now_us(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000000) + now.tv_nsec / 1000;
}

static void wait_until(int64_t due_us) {
    int64_t left_us = due_us - now_us();
    if (left_us > 300) usleep(left_us - 300);
    while (now_us() < due_us) {}
}

/* ------------------------------------------------------------------------------------------ */

enum { WAITING, WARMING, RUNNING, ENDED };
enum { SILENCE_US = 1750, MAX_FAILURES = 25 };

static float control(float rotor_speed_rad_s) {
    const float gain = 2.1286e6f, gear_ratio = 97;
    return gain * rotor_speed_rad_s * rotor_speed_rad_s / gear_ratio;
}

static uint16_t crc(const uint8_t *bytes, int count) {
    uint16_t sum = 0xFFFF;
    while (count--) {
        sum ^= *bytes++;
        for (int bit = 0; bit < 8; bit++) sum = sum & 1 ? sum >> 1 ^ 0xA001 : sum >> 1;
    }
    return sum;
}

static void put(uint8_t *at, int count, uint32_t value) {
    for (; count--; value >>= 8) at[count] = value;
}

static uint32_t get(const uint8_t *at, int count) {
    uint32_t value = 0;
    while (count--) value = value << 8 | *at++;
    return value;
}

int main(int argc, char **argv) {
    if (argc < 2 || !open_port(argv[1])) {
        fprintf(stderr, "usage: modbus-target PORT [DELAY_US [EVERY]], with a serial port that you may open\n");
        return 2;
    }
    long delay_us = argc > 2 ? atol(argv[2]) : 0, every = argc > 3 && atol(argv[3]) > 0 ? atol(argv[3]) : 1;

    /* Unit 1, function 23: read 4 registers from 0, write 5 from 100. It starts by answering no sample, 0xFFFF. */
    uint8_t request[23] = {1, 23, 0, 0, 0, 4, 0, 100, 0, 5, 10, 0xFF, 0xFF}, reply[13];
    for (int failures = 0; failures < MAX_FAILURES;) {
        uint16_t sum = crc(request, 21);
        request[21] = sum;
        request[22] = sum >> 8;
        if (!send_bytes(request, sizeof request) || !receive_bytes(reply, sizeof reply) || crc(reply, sizeof reply)) {
            failures++;
            continue;
        }
        failures = 0;
        int64_t received_us = now_us();
        uint32_t sample = get(reply + 3, 2), state = get(reply + 5, 2), bits = get(reply + 7, 4);
        if (state == ENDED) return 0;

        wait_until(received_us + SILENCE_US); /* Modbus wants the line quiet between frames */
        if (state == WAITING) continue;
        int64_t started_us = now_us();
        float speed, torque;
        memcpy(&speed, &bits, 4);
        torque = control(speed);
        memcpy(&bits, &torque, 4);
        if (state == RUNNING && sample % every == every - 1) wait_until(started_us + delay_us);

        int64_t compute_us = now_us() - started_us + 1;
        put(request + 11, 2, sample);
        put(request + 13, 4, bits);
        put(request + 19, 2, compute_us > 0xFFFF ? 0xFFFF : compute_us);
    }
    fprintf(stderr, "the rig does not answer\n");
    return 3;
}
