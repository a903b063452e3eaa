// What the library cannot see: the hidden curves, and the instrument that reads them.
"use strict";

// One stream of random numbers for each use, so that none disturbs another. The last three begin ranges.
const STREAM = { curve: 0, samples: 10, randomRuns: 100, readings: 1000 };

const bump = (x, centre, width) => Math.exp(-(((x - centre) / width) ** 2));

// The unknowns of the hidden resonance, well within playground.c's priors.
function hiddenResonance(seed) {
    const { uniform } = randomStream(seed, STREAM.curve);
    return { centre: 0.15 + 0.7 * uniform(), width: 0.04 + 0.08 * uniform(), height: 3 + 1.5 * uniform() };
}

// Each takes a seed, and gives a function on [0, 1].
const CURVES = {
    hills: () => (x) => 1.9 * bump(x, 0.33, 0.09) + 2.6 * bump(x, 0.74, 0.08) - 0.6 * bump(x, 0.1, 0.1) - 0.7,
    needle: () => (x) => 1.5 * bump(x, 0.25, 0.2) + 2.9 * bump(x, 0.82, 0.03) - 0.8,
    ripples: () => (x) => (0.4 + 1.2 * x) * Math.sin(26 * x) + 0.6 * Math.sin(4 * x),
    cliff: () => (x) => 1.2 * Math.tanh((x - 0.58) / 0.015) + 0.5 * Math.sin(11 * x),
    resonance(seed) {
        const { centre, width, height } = hiddenResonance(seed);
        return (x) => height / (1 + ((x - centre) / width) ** 2) - 2;
    },
    surprise(seed) {
        const random = randomStream(seed, STREAM.curve);
        const waves = sequence(12, (k) => ({ size: random.normal() / (2 + k / 2), phase: 7 * random.uniform() }));
        const sum = (x) => waves.reduce((y, { size, phase }, k) => y + size * Math.sin(3 * (k + 1) * x + phase), 0);
        return (x) => 2.5 * Math.tanh(sum(x) / 1.8);
    },
};

// The heat is greatest near the curve's maximum, so that a limit on it matters.
function heatOf(curve, grid) {
    const peak = grid[curve.indexOf(Math.max(...curve))];
    return grid.map((x) => 2.6 * bump(x, peak + 0.03, 0.2) + 0.3 * Math.sin(9 * x) - 0.6);
}

// A curve between its points, by a Catmull-Rom spline. Past either end it is its own mirror image.
function valueAt(curve, x) {
    const last = curve.length - 1;
    const at = (i) => curve[last - Math.abs(last - Math.abs(i))];
    const i = Math.floor(x * last);
    const t = x * last - i;
    const [a, b, c, d] = [at(i - 1), at(i), at(i + 1), at(i + 2)];
    return b + (t / 2) * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

// What a sensor reads without noise: the mean over its width, by the midpoint rule.
function sense(curve, { x, width }) {
    const nodes = 1 + Math.ceil(width * curve.length);
    let sum = 0;
    for (let k = 0; k < nodes; k++) sum += valueAt(curve, x + width * ((k + 0.5) / nodes - 0.5));
    return sum / nodes;
}

// The noise depends on the reading's number alone, so every run has the same luck, and undoing changes nothing.
function measure({ curve, heat, noise, seed }, places) {
    return places.map((place, number) => {
        const random = randomStream(seed, STREAM.readings + number);
        const y = sense(curve, place) + noise * random.normal();
        return { ...place, y, heat: sense(heat, place) + noise * random.normal() };
    });
}
