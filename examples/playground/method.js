// The method's four steps, as numbers to draw, and the runs that a student's is compared with.
"use strict";

const PRIOR_LENGTH = 0.15; // shown until there is a reading to fit one to
const RANDOM_RUNS = 9; // one random run is mostly luck, so the median of these is shown

// `kind` is playground.c's question_kind. `opening` begins the sentence that states the answer. `floor` is the least
// error worth drawing. By default, a question with an `acquisition` function has its rivals shortlisted by that.
const QUESTIONS = {
    place: {
        kind: 1, isPlace: true, acquisition: "improvement",
        answer: "place of the maximum", opening: "Its maximum is at", floor: 1e-4,
    },
    height: {
        kind: 0, acquisition: "improvement",
        answer: "height of the maximum", opening: "Its maximum has a height of", floor: 1e-4,
    },
    whole: { kind: 2, isWhole: true, acquisition: "variance", answer: "whole curve", floor: 1e-2 },
    crossing: {
        kind: 3, isPlace: true, level: "Level",
        answer: "first crossing", opening: "It first crosses at", floor: 1e-4,
    },
    limited: {
        kind: 4, isPlace: true, level: "Heat limit", hasHeat: true, acquisition: "coolImprovement",
        answer: "best cool place", opening: "Its best cool place is", floor: 1e-4,
    },
    resonance: { kind: 5, isPlace: true, hasFormula: true, answer: "centre of the resonance", floor: 1e-3 },
};

// The paper has neither limits nor formulas.
const isInPaper = (question) => !question.hasHeat && !question.hasFormula;

// The acquisition function that shortlists the rivals, if it is not distance correlation that decides.
const acquisitionOf = ({ question, followsPaper }) => (followsPaper ? undefined : question.acquisition);

// These four speak of the library's present study, which holds `readings`.
function posterior(library, settings, quantity, readings) {
    if (readings.length > 0) return library.predict(quantity);
    if (!settings.question.hasFormula) return { mean: library.grid.map(() => 0), deviation: library.grid.map(() => 1) };
    const samples = freshSamples(library, settings, readings);
    const columns = library.grid.map((_, i) => samples.map((sample) => sample.values[i]));
    return { mean: columns.map(average), deviation: columns.map(deviationOf) };
}

function lengthScale(library, settings, quantity, readings) {
    return settings.length || (readings.length > 0 ? library.fittedLength(quantity) : PRIOR_LENGTH);
}

function sampleFunctions(library, settings, quantity, readings) {
    if (readings.some((reading) => reading.width > 0)) return sequence(library.sampleCount, library.draw);
    const { mean } = posterior(library, settings, quantity, readings);
    const length = lengthScale(library, settings, quantity, readings);
    const factor = library.posteriorFactor(settings.kernel, length, settings.noise);
    const random = randomStream(settings.seed, STREAM.samples + quantity);
    return sequence(library.sampleCount, () => {
        const normals = Float64Array.from(mean, random.normal);
        return factor.map((row, i) => mean[i] + dot(row, normals));
    });
}

// For a step whose samples the library does not show.
function freshSamples(library, settings, readings) {
    if (settings.question.hasFormula) return library.priorSamples(randomStream(settings.seed, STREAM.samples).uniform);
    const heats = settings.question.hasHeat ? sampleFunctions(library, settings, HEAT, readings) : [];
    const functions = sampleFunctions(library, settings, CURVE, readings);
    return functions.map((values, i) => ({ values, answer: library.answer(values, heats[i]) }));
}

// How far the answer of the posterior mean is from the true one. For a whole curve or a formula, that is the RMS
// difference of the curves. It is NaN if there is no answer to find.
function errorAfter(library, settings, places) {
    const { isWhole, isPlace, hasFormula, hasHeat } = settings.question;
    const readings = measure(settings, places);
    library.study(settings, readings);
    const { mean } = posterior(library, settings, CURVE, readings);
    if (isWhole || hasFormula) return distanceFromTruth(settings, mean);
    const [truth] = library.answer(settings.curve, settings.heat);
    const [guess] = library.answer(mean, hasHeat ? posterior(library, settings, HEAT, readings).mean : []);
    if (isPlace && truth === library.noAnswer) return NaN;
    return isPlace && guess === library.noAnswer ? 1 : Math.abs(guess - truth);
}

function distanceFromTruth({ curve }, values) {
    return rootMeanSquare(values.map((y, i) => y - curve[i]));
}

// All that the library makes of readings at these places.
function think(library, settings, places) {
    const { hasHeat, isWhole, hasFormula } = settings.question;
    const readings = measure(settings, places);
    library.study(settings, readings);
    const next = library.ask();
    const own = library.ownSamples();
    const samples = own.length > 0 ? own : freshSamples(library, settings, readings);
    const answers = samples.map((sample) => sample.answer);
    const thought = {
        readings,
        next,
        curve: posterior(library, settings, CURVE, readings),
        heat: hasHeat ? posterior(library, settings, HEAT, readings) : null,
        length: hasFormula ? null : lengthScale(library, settings, CURVE, readings),
        misfit: hasFormula && readings.length > 0 ? library.misfit() : NaN,
        functions: samples.map((sample) => sample.values),
        answers,
        scores: isWhole ? principalScores(answers) : answers.map(([first]) => first), // one number each, to plot
        truth: isWhole || hasFormula ? null : library.answer(settings.curve, settings.heat)[0],
        // The library corrects the bias of distance correlation in a custom question, unless it follows the paper.
        corrected: !settings.followsPaper && !acquisitionOf(settings),
    };
    // Panels 3 and 4 both show dependenceAt, which on the library's own samples is the library's own score.
    thought.rivals = (next?.rivals ?? []).map(({ x, width }) => {
        return { x, width, dcor: dependenceAt(library, thought, { x, width }).dcor };
    });
    return thought;
}

// What each sampled function would read at a place, without noise, and how that goes with its answer.
function dependenceAt(library, thought, place) {
    const outcomes = thought.functions.map((values) => sense(values, place));
    const { plain, corrected } = library.distanceCorrelation(outcomes, thought.answers);
    return { outcomes, dcor: thought.corrected ? corrected : plain, r: pearson(outcomes, thought.scores) };
}

// The library alone, and random choice, on one problem. Each has an error for every number of readings from 0.
class Race {
    constructor(library, settings) {
        this.library = library;
        this.settings = settings;
        this.places = [];
        this.asked = new Map(); // the library's choices that the student's run has already worked out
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

    static keyOf(places) {
        return places.map(({ x, width }) => [x, width]).join();
    }

    remember(places, next) {
        this.asked.set(Race.keyOf(places), next);
    }

    ask() {
        this.library.study(this.settings, measure(this.settings, this.places));
        return this.library.ask();
    }

    advance() {
        const { library, settings } = this;
        const next = this.asked.get(Race.keyOf(this.places)) ?? this.ask();
        if (next) this.places.push(next);
        this.libraryErrors.push(errorAfter(library, settings, this.places));

        const widths = settings.question.isWhole ? library.widths : [0];
        for (const { random, places } of this.randomRuns)
            places.push({ x: random.uniform(), width: widths[Math.floor(random.uniform() * widths.length)] });
        this.randomErrors.push(median(this.randomRuns.map((run) => errorAfter(library, settings, run.places))));
    }
}
