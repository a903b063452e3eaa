// bdc.h, through playground.c. There is one study at a time: its state is its settings and its readings, so `study`
// makes any of them again.
"use strict";

const CURVE = 0;
const HEAT = 1;

async function loadLibrary() {
    const BDC_EXHAUSTED = 5;
    const bytes = Uint8Array.from(atob(WASM_BASE64), (letter) => letter.charCodeAt(0));
    const c = (await WebAssembly.instantiate(bytes)).instance.exports;
    const points = c.point_count();
    const numbers = new Float64Array(c.memory.buffer, c.workspace());
    const address = (index) => numbers.byteOffset + index * numbers.BYTES_PER_ELEMENT;
    const copyOut = (index, count) => Array.from(numbers.subarray(index, index + count));
    const copyFrom = (pointer, count) => Array.from(new Float64Array(c.memory.buffer, pointer, count));

    function must(status) {
        if (status === 0) return;
        const text = new Uint8Array(c.memory.buffer, c.bdc_strerror(status));
        throw new Error("bdc.h: " + String.fromCharCode(...text.subarray(0, text.indexOf(0))));
    }

    function rival(rank) {
        must(c.get_rival(rank, address(0)));
        return { x: numbers[0], width: numbers[1], dcor: numbers[2] };
    }

    // The samples of the latest ask, with their answers. There are none unless the question is a custom one.
    function ownSamples() {
        return sequence(c.kept_count(), (slot) => ({
            values: copyFrom(c.kept_values(slot), points),
            answer: copyFrom(c.kept_answer(slot), c.answer_dim()),
        }));
    }

    return {
        grid: Array.from({ length: points }, (_, i) => i / (points - 1)),
        widths: Array.from({ length: c.width_count() }, (_, i) => c.sensor_width(i)),
        starts: c.start_count(),
        sampleCount: c.sample_count(),
        noAnswer: c.no_answer(),

        study({ question, followsPaper, level, noise, kernel, length, seed }, readings) {
            must(c.start(question.kind, Number(followsPaper), level, noise, kernel, length, seed));
            for (const { x, width, y, heat } of readings) must(c.tell(x, width, y, heat));
        },

        // The next reading and the rivals that it was chosen from, or null if no point is left to try.
        ask() {
            const status = c.ask(address(0));
            if (status === BDC_EXHAUSTED) return null;
            must(status);
            const [x, width] = numbers;
            return { x, width, rivals: Array.from({ length: c.rival_count() }, (_, rank) => rival(rank)) };
        },

        ownSamples,

        // Resonances from the formula's priors. `uniform` gives random numbers from 0 to 1.
        priorSamples(uniform) {
            for (let i = 0; i < c.sample_count(); i++) {
                numbers.set(sequence(c.unknown_count(), uniform));
                c.keep_prior_sample(address(0));
            }
            return ownSamples();
        },

        misfit() {
            must(c.misfit(address(0)));
            return numbers[0];
        },

        predict(quantity) {
            must(c.predict(quantity, address(0), address(points)));
            return { mean: copyOut(0, points), deviation: copyOut(points, points) };
        },

        draw(seed) {
            must(c.draw(seed, address(0)));
            return copyOut(0, points);
        },

        // The rows of the lower triangular factor of the posterior covariance on the grid.
        posteriorFactor(kernel, length, noise) {
            must(c.factor_posterior(kernel, length, noise, address(0)));
            return Array.from({ length: points }, (_, i) => numbers.slice(i * points, i * points + i + 1));
        },

        fittedLength(quantity) {
            must(c.fitted_length(quantity, address(0)));
            return numbers[0];
        },

        answer(values, heats = []) {
            numbers.set(values, 0);
            numbers.set(heats, points);
            c.answer(address(0), address(points), address(2 * points));
            return copyOut(2 * points, c.answer_dim());
        },

        // `answers` has a row of one or more numbers for each outcome.
        distanceCorrelation(outcomes, answers) {
            const count = outcomes.length;
            numbers.set(outcomes, 1);
            numbers.set(answers.flat(), 1 + count);
            must(c.distance_correlation(count, address(1), address(1 + count), answers[0].length, address(0)));
            return { plain: numbers[0], corrected: numbers[1] };
        },
    };
}
