// A chart in an <svg>, at one unit to the pixel. Classes in style.css give each mark its look.
"use strict";

const MARGIN = { left: 48, right: 20, top: 10, bottom: 22 };
const LABEL_ROOM = 50; // pixels between ticks, for the longest labels

// Round numbers in a range, about `count` of them, each with its label.
function roundTicks([low, high], count) {
    const rough = (high - low) / count;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough * 0.999);
    const first = Math.ceil(low / step);
    const decimals = Math.max(0, -Math.floor(Math.log10(step)));
    const values = sequence(Math.floor(high / step) - first + 1, (k) => (first + k) * step);
    return values.map((value) => [value, value.toFixed(decimals).replace("-", "−")]);
}

class Chart {
    constructor(svg, xRange, yRange) {
        const { width, height } = svg.getBoundingClientRect();
        Object.assign(this, { svg, xRange, yRange, axes: "", marks: "" });
        this.width = Math.max(width - MARGIN.left - MARGIN.right, 1);
        this.height = Math.max(height - MARGIN.top - MARGIN.bottom, 1);
    }

    left(x) {
        return +(MARGIN.left + (this.width * (x - this.xRange[0])) / (this.xRange[1] - this.xRange[0])).toFixed(1);
    }

    top(y) {
        return +(MARGIN.top + (this.height * (this.yRange[1] - y)) / (this.yRange[1] - this.yRange[0])).toFixed(1);
    }

    // The point under a pointer event, held within the chart.
    locate(event) {
        const box = this.svg.getBoundingClientRect();
        const within = ([low, high], share) => low + (high - low) * clamp(share, 0, 1);
        return {
            x: within(this.xRange, (event.clientX - box.left - MARGIN.left) / this.width),
            y: within(this.yRange, 1 - (event.clientY - box.top - MARGIN.top) / this.height),
        };
    }

    grid(xTicks = roundTicks(this.xRange, 5), yTicks = roundTicks(this.yRange, 4)) {
        for (const [x, label] of xTicks)
            this.axes += `<path class="grid" d="M${this.left(x)} ${MARGIN.top}v${this.height}"/>
                <text x="${this.left(x)}" y="${MARGIN.top + this.height + 16}" text-anchor="middle">${label}</text>`;
        for (const [y, label] of yTicks)
            this.axes += `<path class="grid" d="M${MARGIN.left} ${this.top(y)}h${this.width}"/>
                <text x="${MARGIN.left - 6}" y="${this.top(y) + 4}" text-anchor="end">${label}</text>`;
        return this;
    }

    trace(xs, ys) {
        return xs.map((x, i) => `${this.left(x)} ${this.top(ys[i])}`).join("L");
    }

    line(style, xs, ys) {
        this.marks += `<path class="line ${style}" d="M${this.trace(xs, ys)}"/>`;
    }

    horizontal(style, y) {
        this.line(style, this.xRange, [y, y]);
    }

    vertical(style, x) {
        this.line(style, [x, x], this.yRange);
    }

    area(style, xs, lows, highs) {
        const back = this.trace([...xs].reverse(), [...lows].reverse());
        this.marks += `<path class="${style}" d="M${this.trace(xs, highs)}L${back}Z"/>`;
    }

    box(style, xs, [low, high]) {
        this.area(style, xs, [low, low], [high, high]);
    }

    // `shape` is a character, for a mark that must be told from others without its colour.
    symbol(style, shape, x, y) {
        this.marks += `<text class="symbol ${style}" x="${this.left(x)}" y="${this.top(y)}">${shape}</text>`;
    }

    dot(style, x, y, radius) {
        this.marks += `<circle class="${style}" cx="${this.left(x)}" cy="${this.top(y)}" r="${radius}"/>`;
    }

    note(text) {
        const [x, y] = [MARGIN.left + this.width / 2, MARGIN.top + 14];
        this.marks += `<text class="note" x="${x}" y="${y}" text-anchor="middle">${text}</text>`;
    }

    // Replaces the chart with what has been drawn, and leaves a layer above it for `showOverlay`.
    show() {
        const clip = `${this.svg.id}-clip`;
        this.svg.innerHTML = `${this.axes}
            <clipPath id="${clip}"><rect x="${MARGIN.left - 8}" width="${this.width + 16}"
                height="${MARGIN.top + this.height + 4}"/></clipPath>
            <g clip-path="url(#${clip})">${this.marks}</g><g clip-path="url(#${clip})"></g>`;
        this.marks = "";
        return this;
    }

    showOverlay() {
        this.svg.lastElementChild.innerHTML = this.marks;
        this.marks = "";
    }
}
