/* Finds the drive at which a lamp gives a wanted brightness, in 16 readings, and then holds it.
 *
 * It needs 8 KiB of RAM, as on an Arduino Mega 2560; an Uno is too small. Install the library's zip, or copy bdc.h
 * into this folder. Wire an LED and its resistor to pin 9, and a light sensor that faces it to A0. Open the serial
 * monitor at 9600 baud. */
#define BDC_FLOAT       /* an AVR's double is a float */
#define BDC_ONLY_SEARCH /* leaves out the other goals, and changes no suggestion */
#define BDC_STATIC      /* so that what is not called takes no RAM for its strings */
#define BDC_IMPLEMENTATION
#include "bdc.h"

const int LAMP_PIN = 9, SENSOR_PIN = A0;
const int READINGS = 16;
const float WANTED_BRIGHTNESS = 600; /* of the sensor's 1023 */
const int SETTLING_MS = 200;
const int SENSOR_SAMPLES = 200; /* enough to average over about ten cycles of the PWM */

/* BDC_BYTES(1, READINGS) would leave a Mega no room for its stack, so the study is told to fit in less. */
static unsigned char memory[6000];
static bdc_study *study;
static bool searching;

static float brightness_at(float drive) {
    float sum = 0;
    analogWrite(LAMP_PIN, (int)drive);
    delay(SETTLING_MS);
    for (int i = 0; i < SENSOR_SAMPLES; i++) sum += analogRead(SENSOR_PIN);
    return sum / SENSOR_SAMPLES;
}

static bool succeeded(bdc_status status) {
    if (status != BDC_OK) Serial.println(bdc_strerror(status));
    return status == BDC_OK;
}

static bool take_reading() {
    float drive;
    if (!succeeded(bdc_ask(study, &drive))) return false;
    const float brightness = brightness_at(drive);
    Serial.print(F("drive "));
    Serial.print(drive, 0);
    Serial.print(F(" gives "));
    Serial.println(brightness, 1);
    return succeeded(bdc_tell(study, &drive, sq(brightness - WANTED_BRIGHTNESS)));
}

static void hold_the_best() {
    float drive;
    if (!succeeded(bdc_best(study, &drive, NULL))) return;
    analogWrite(LAMP_PIN, (int)drive);
    Serial.print(F("holding "));
    Serial.println(drive, 0);
}

void setup() {
    bdc_axis drive = {};
    drive.upper = 255;
    drive.step = 1;

    bdc_config config = {};
    config.axes = &drive;
    config.dim = 1;
    config.capacity = READINGS;
    config.goal = BDC_MINIMIZE;
    config.memory_limit = sizeof memory;

    Serial.begin(9600);
    searching = succeeded(bdc_init(&study, &config, memory, sizeof memory));
}

/* An ask takes seconds at 16 MHz. Do what cannot wait in the config's `poll`. */
void loop() {
    if (!searching) return;
    searching = take_reading() && bdc_count(study) < READINGS;
    if (!searching) hold_the_best();
}
