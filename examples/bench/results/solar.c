/* Tracking a shaded solar module's best voltage as the weather changes. Every tick's reading is also its harvest. */
#include "../../common/solar.h"
#include "results.h"

enum { TICKS = 300, CAPACITY = 40, FIRST_ASKS = 10, ASK_EVERY = 30, SCAN_POINTS = 12 };
enum { PERTURBATION = FIRST_PEER, METHODS };
enum { VOLTS, IRRADIANCE, CELSIUS, AXES };
static const double perturbation_volts = 0.3;

typedef struct {
    solar_module module;
    rng noise;
    double harvested, available;
} day;

/* Runs one tick at a voltage, and gives the measured watts over the irradiance, which takes out most of the weather. */
static double harvest(day *d, int tick, double volts) {
    const weather now = solar_weather(&d->module, tick);
    const double watts = solar_watts(&d->module, now, volts);
    d->harvested += watts;
    d->available += solar_most_watts(&d->module, now);
    return (watts + SOLAR_NOISE * rng_normal(&d->noise)) / now.irradiance;
}

static void track_by_study(day *d, int method, int seed) {
    static const bdc_axis axes[AXES] = {{.lower = SOLAR_LOWEST_VOLTS, .upper = SOLAR_HIGHEST_VOLTS},
                                        {.lower = 200, .upper = 1000},
                                        {.lower = 20, .upper = 60}};
    const bdc_config config = {.axes = axes,
                               .dim = AXES,
                               .capacity = CAPACITY,
                               .goal = BDC_MAXIMIZE,
                               .forget = BDC_FORGET_LEAST_USEFUL,
                               .seed = (uint64_t)seed,
                               .rivals = rivals_for(method)};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int tick = 0; tick < TICKS; tick++) {
        const weather now = solar_weather(&d->module, tick);
        double x[AXES];
        must(bdc_narrow(study, IRRADIANCE, now.irradiance, now.irradiance));
        must(bdc_narrow(study, CELSIUS, now.celsius, now.celsius));
        must(tick < FIRST_ASKS || tick % ASK_EVERY == 0 ? bdc_ask(study, x) : bdc_recommend(study, x, NULL));
        must(bdc_tell(study, x, harvest(d, tick, x[VOLTS])));
    }
    free(memory);
}

/* Scans evenly, starts from the best, and then keeps stepping the same way until a reading falls. */
static void track_by_perturbation(day *d) {
    double volts = 0;
    double last = -HUGE_VAL;
    double step = perturbation_volts;
    for (int tick = 0; tick < SCAN_POINTS; tick++) {
        const double tried =
            SOLAR_LOWEST_VOLTS + (SOLAR_HIGHEST_VOLTS - SOLAR_LOWEST_VOLTS) * (tick + 0.5) / SCAN_POINTS;
        const double reading = harvest(d, tick, tried);
        if (reading > last) volts = tried;
        last = fmax(last, reading);
    }
    for (int tick = SCAN_POINTS; tick < TICKS; tick++) {
        volts = fmin(fmax(volts + step, SOLAR_LOWEST_VOLTS), SOLAR_HIGHEST_VOLTS);
        const double reading = harvest(d, tick, volts);
        if (reading < last) step = -step;
        last = reading;
    }
}

static double percent_harvested(int method, int seed, void *context) {
    day d = {solar_make((uint64_t)seed), {(uint64_t)seed << 32}, 0, 0};
    (void)context;
    if (method == PERTURBATION)
        track_by_perturbation(&d);
    else
        track_by_study(&d, method, seed);
    return 100 * d.harvested / d.available;
}

void bench_solar(const settings *s) {
    scores percent;
    run_trials(s, METHODS, percent_harvested, NULL, &percent);
    const average ours = print_median(s, "bdc_narrow and bdc_recommend", percent.of[DEFAULTS]);
    print_median(s, "the same, with the acquisition alone", percent.of[ACQUISITION_ALONE]);
    print_median(s, "scan, then perturb and observe", percent.of[PERTURBATION]);
    print_goal(s, "98.1%", over(ours, 98.1));
}
