// What the page says in sentences: why a reading is taken, and what the answer is so far.
"use strict";

const CHANCE_DCOR = 0.25; // among so many rivals, one may reach about this by chance alone
const WORST_MISFIT = 1.4; // bdc.h's own sign of a wrong formula
const READINGS_TO_JUDGE = 8; // with fewer the cloud is still wide, and even the right formula's mean may fit badly

// What each acquisition function looks for.
const ACQUISITIONS = {
    improvement: "places that may beat the best reading, or else empty ones",
    coolImprovement: "cool places that may beat the best reading, or else empty ones",
    variance: "readings that narrow the band most",
};

const decimal = (value, digits = 2) => value.toFixed(digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
const describePlace = ({ x, width }) => `x = ${decimal(x)}${width > 0 ? `, width ${width}` : ""}`;

// The library may also read beside a surprising reading, to check it, but not with a model that is told its noise and
// takes every reading as it is.
function reasonWithoutRivals({ library, settings, thought: { readings } }) {
    if (settings.question.hasFormula)
        return "the emptiest place, where one reading in four goes in case the formula is wrong";
    if (readings.length < library.starts) {
        const start = settings.followsPaper ? "a random place" : "a well-spread place";
        return `${start} to start from, since the model needs ${library.starts} readings before it chooses`;
    }
    return "the emptiest place, since readings that tie give the model no lead";
}

function reasonByAcquisition(acquisition, rivals) {
    const chose = `the favourite of the acquisition function, which looks for ${ACQUISITIONS[acquisition]}`;
    if (rivals.length === 1 || rivals[0].dcor === 0) return chose;
    return `one of the acquisition function’s ${rivals.length} favourites; distance correlation only broke the tie`;
}

// Why the library wants its next reading where it does.
function reasonForNext(scene) {
    const { settings, thought } = scene;
    const { rivals } = thought.next;
    if (rivals.length === 0) return reasonWithoutRivals(scene);
    if (acquisitionOf(settings)) return reasonByAcquisition(acquisitionOf(settings), rivals);
    if (rivals[0].dcor === 0) {
        const fallback = settings.followsPaper ? "the least certain place" : "an arbitrary place";
        return `${fallback}, since no rival’s outcome says anything about the answer`;
    }
    const { dcor } = thought.rivals[0];
    const best = rivals.length > 1 ? `the best of ${rivals.length} rivals` : "the only rival on the shortlist";
    const noise = settings.noise > 0 && !settings.followsPaper ? " once noise is allowed for" : "";
    const chance = dcor < CHANCE_DCOR ? ", which chance alone could give" : "";
    return `${best}${noise}, with a distance correlation of ${decimal(dcor)}${chance}`;
}

// How the rivals were found, and whose samples score them.
function describeShortlist({ question, followsPaper, noise }) {
    if (followsPaper && question.isWhole) return "This shortlist has the least certain place for each sensor width.";
    if (acquisitionOf({ question, followsPaper }))
        return `This shortlist comes from an acquisition function, a quick score of a place’s promise. The library
            breaks ties on samples of its own, so the tallest here may not win.`;
    const source = question.hasFormula
        ? "This shortlist has the best few of many places tried."
        : `This shortlist is every ${noise > 0 ? "" : "unread "}point of a fine grid.`;
    return `${source} ${noise > 0 && !followsPaper ? "A rival loses marks where noise would drown it." : ""}`;
}

// A mean and its deviation, to the deviation's first digit and on one line. `rounded` gives the truth as many digits.
function estimate(values) {
    const LEAST_DEVIATION = 1e-4;
    const deviation = Math.max(deviationOf(values), LEAST_DEVIATION);
    const digits = Math.max(2, -Math.floor(Math.log10(deviation) + 1e-9));
    const rounded = (value) => decimal(value, digits);
    return { text: `${rounded(average(values))}\u00a0±\u00a0${rounded(deviation)}`, rounded };
}

// Each of these three gives the library's belief, and the truth.
function answerOfWhole({ settings, thought: { curve } }) {
    return {
        belief: `It is the blue line in panel 1, ± ${decimal(rootMeanSquare(curve.deviation))} at a typical x.`,
        truth: `In truth that line is off by ${decimal(distanceFromTruth(settings, curve.mean))}.`,
    };
}

function answerOfFormula({ settings: { resonance }, thought: { answers, misfit, readings } }) {
    const [centre, width] = [0, 1].map((k) => estimate(answers.map((answer) => answer[k])));
    const fitsBadly = readings.length >= READINGS_TO_JUDGE && misfit > WORST_MISFIT;
    const doubt = ` But the formula fits badly: it misses the readings by ${decimal(misfit, 1)} times their noise.`;
    return {
        belief: `Its centre is ${centre.text}, and its width ${width.text}.${fitsBadly ? doubt : ""}`,
        truth: resonance
            ? `In truth they are ${centre.rounded(resonance.centre)} and ${width.rounded(resonance.width)}.`
            : "In truth this curve is not a resonance.",
    };
}

function answerOfNumber({ library, settings: { question }, thought: { scores, truth } }) {
    const exists = (answer) => !question.isPlace || answer !== library.noAnswer;
    const answered = scores.filter(exists);
    const lacking = `${scores.length - answered.length} of ${scores.length} functions have no ${question.answer}`;
    const truly = (rounded) => (exists(truth) ? `In truth it is ${rounded(truth)}.` : "In truth there is none.");
    if (answered.length < scores.length / 2)
        return { belief: `It seems that there is none: ${lacking}.`, truth: truly(decimal) };
    const { text, rounded } = estimate(answered);
    const belief = `${question.opening} ${text}${answered.length < scores.length ? `, but ${lacking}` : ""}.`;
    return { belief, truth: truly(rounded) };
}

function describeAnswer(scene) {
    const { isWhole, hasFormula } = scene.settings.question;
    return isWhole ? answerOfWhole(scene) : hasFormula ? answerOfFormula(scene) : answerOfNumber(scene);
}
