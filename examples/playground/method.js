// The method's four steps, as numbers to draw, and the runs that a student's is compared with.
"use strict";

const SAMPLES = 200; // enough for a scatter to have a shape
const NOWHERE = 1.12; // stands for the place of a function that has no answer: apart from all the others
const PRIOR_LENGTH = 0.15; // shown until there is a reading to fit one to
const COARSE = 8; // a whole curve is compared with another at every eighth point, which keeps the pointer quick
const RANDOM_RUNS = 9; // one random run is mostly luck, so the median of these is shown

// `kind` is playground.c's question_kind. `floor` is the least error worth drawing.
const QUESTIONS = {
    place: { kind: 1, isPlace: true, answer: "place of the maximum", floor: 1e-4 },
    height: { kind: 0, answer: "height of the maximum", floor: 1e-4 },
    whole: { kind: 2, isWhole: true, answer: "whole curve", floor: 1e-2 },
    crossing: { kind: 3, isPlace: true, level: "Level", answer: "first crossing", floor: 1e-4 },
    limited: { kind: 4, isPlace: true, level: "Heat limit", hasHeat: true, answer: "best cool place", floor: 1e-4 },
};

function answerOf(library, curve, heat) {
    const answer = library.answer(curve, heat);
    return Number.isNaN(answer) ? NOWHERE : answer;
}

// These three speak of the library's present study, which holds `readings`.
function posterior(library, quantity, readings) {
    if (readings.length > 0) return library.predict(quantity);
    return { mean: library.grid.map(() => 0), deviation: library.grid.map(() => 1) };
}

function lengthScale(library, settings, quantity, readings) {
    return settings.length || (readings.length > 0 ? library.fittedLength(quantity) : PRIOR_LENGTH);
}

function sampleFunctions(library, settings, quantity, readings) {
    if (readings.some((reading) => reading.width > 0)) return sequence(SAMPLES, library.draw);
    const { mean } = posterior(library, quantity, readings);
    const length = lengthScale(library, settings, quantity, readings);
    const factor = library.posteriorFactor(settings.kernel, length, settings.noise);
    const random = randomStream(settings.seed, STREAM.samples + quantity);
    return sequence(SAMPLES, () => {
        const normals = Float64Array.from(mean, random.normal);
        return factor.map((row, i) => mean[i] + dot(row, normals));
    });
}

// How far the answer of the posterior mean is from the true one. For a whole curve, that is the RMS difference.
function errorAfter(library, settings, places) {
    const readings = measure(settings, places);
    library.study(settings, readings);
    const { mean } = posterior(library, CURVE, readings);
    if (settings.question.isWhole) return Math.sqrt(average(mean.map((y, i) => (y - settings.curve[i]) ** 2)));
    const heat = settings.question.hasHeat ? posterior(library, HEAT, readings).mean : [];
    return Math.abs(answerOf(library, mean, heat) - answerOf(library, settings.curve, settings.heat));
}

// All that the library makes of readings at these places.
function think(library, settings, places) {
    const { hasHeat, isWhole } = settings.question;
    const readings = measure(settings, places);
    library.study(settings, readings);
    const functions = sampleFunctions(library, settings, CURVE, readings);
    const heats = hasHeat ? sampleFunctions(library, settings, HEAT, readings) : [];
    const answers = functions.map((values, i) =>
        isWhole ? values.filter((_, j) => j % COARSE === 0) : [answerOf(library, values, heats[i])],
    );
    const random = randomStream(settings.seed, STREAM.outcomes);
    return {
        readings,
        curve: posterior(library, CURVE, readings),
        heat: hasHeat ? posterior(library, HEAT, readings) : null,
        length: lengthScale(library, settings, CURVE, readings),
        functions,
        answers,
        scores: isWhole ? principalScores(answers) : answers.flat(), // each answer as one number, to plot
        noises: functions.map(() => settings.noise * random.normal()),
        next: library.ask(),
    };
}

// What each sampled function would read at a place, and how that goes with its answer.
function dependenceAt(library, thought, place) {
    const outcomes = thought.functions.map((values, i) => sense(values, place) + thought.noises[i]);
    const dcor = library.distanceCorrelation(outcomes, thought.answers);
    return { outcomes, dcor, r: pearson(outcomes, thought.scores) };
}

// The library alone, and random choice, on one problem. Each has an error for every number of readings from 0.
class Race {
    constructor(library, settings) {
        this.library = library;
        this.settings = settings;
        this.places = [];
        this.randomRuns = sequence(RANDOM_RUNS, (run) => ({
            random: randomStream(settings.seed, STREAM.randomRuns + run),
            places: [],
        }));
        this.libraryErrors = [errorAfter(library, settings, [])];
        this.randomErrors = [...this.libraryErrors];
    }

    get count() {
        return this.libraryErrors.length - 1;
    }

    advance() {
        const { library, settings } = this;
        library.study(settings, measure(settings, this.places));
        const next = library.ask();
        if (next) this.places.push(next);
        this.libraryErrors.push(errorAfter(library, settings, this.places));

        const widths = settings.question.isWhole ? library.widths : [0];
        for (const { random, places } of this.randomRuns)
            places.push({ x: random.uniform(), width: widths[Math.floor(random.uniform() * widths.length)] });
        this.randomErrors.push(median(this.randomRuns.map((run) => errorAfter(library, settings, run.places))));
    }
}
