// Small numerical helpers.
"use strict";

const sequence = (length, make) => Array.from({ length }, (_, i) => make(i));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

// Over the length of `a`.
function dot(a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
    return sum;
}

function centred(values) {
    const mean = average(values);
    return values.map((value) => value - mean);
}

const rootMeanSquare = (values) => Math.sqrt(dot(values, values) / values.length);
const deviationOf = (values) => rootMeanSquare(centred(values));

// Pearson's r, or 0 if either side is constant.
function pearson(xs, ys) {
    if ([xs, ys].some((values) => values.every((value) => value === values[0]))) return 0;
    const [a, b] = [centred(xs), centred(ys)];
    return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

// Each row's score on the first principal component, by power iteration.
function principalScores(rows) {
    const ROUNDS = 30;
    const columns = rows[0].map((_, j) => centred(rows.map((row) => row[j])));
    let direction = columns.map((_, j) => 1 + j);
    let scores = [];
    for (let round = 0; round < ROUNDS; round++) {
        const norm = Math.hypot(...direction) || 1;
        scores = rows.map((_, i) => columns.reduce((sum, column, j) => sum + (column[i] * direction[j]) / norm, 0));
        direction = columns.map((column) => dot(column, scores));
    }
    return scores;
}

// A Weyl sequence through MurmurHash3's finaliser. Each stream of a seed is independent of the others.
function randomStream(seed, stream) {
    function mix(bits) {
        bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
        bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
        return (bits ^ (bits >>> 16)) >>> 0;
    }
    let counter = mix(mix(seed) + stream);
    function uniform() {
        counter = (counter + 0x9e3779b9) >>> 0;
        return (mix(counter) + 0.5) / 2 ** 32;
    }
    return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
