"""Uses the playground as a student would, and checks what it shows. Usage: visits.py CHROMIUM PAGE"""

import math
import re
import statistics
import sys
import traceback
from pathlib import Path
from typing import Any

from browser import Browser, launch

PAGE = Path(sys.argv[2])
QUESTIONS = ("place", "height", "whole", "crossing", "limited", "resonance")


def visit(browser: Browser, width: int = 1280, phone: bool = False) -> None:
    browser.open(PAGE, width=width, phone=phone)
    browser.evaluate("ready.then((playground) => { window.playground = playground; })")


def state(browser: Browser, path: str) -> Any:
    return browser.evaluate(f"playground.{path}")


def count(browser: Browser) -> int:
    return int(browser.text("count"))


def number(browser: Browser, name: str) -> float:
    return float(browser.text(name).replace("−", "-").lstrip("< "))


def step(browser: Browser, times: int) -> None:
    browser.evaluate(f"for (let i = 0; i < {times}; i++) element('step').click()")


def errors(browser: Browser) -> list[float]:
    """Of this run, the library alone, and random choice."""
    browser.wait_until("element('race').ariaBusy === 'false'")
    return [number(browser, f"{run}-error") for run in ("you", "alone", "random")]


def numbers_in(browser: Browser, name: str) -> list[float]:
    return [float(found) for found in re.findall(r"-?\d+\.\d+", browser.text(name).replace("−", "-"))]


def draw(browser: Browser, *points: tuple[float, float]) -> None:
    """Draws a curve through these shares of panel 1's width and height."""
    browser.choose("curve", "drawn")
    browser.drag(*(browser.locate("model", *point) for point in points))


def hills(x: float) -> float:
    bumps = ((1.9, 0.33, 0.09), (2.6, 0.74, 0.08), (-0.6, 0.1, 0.1))
    return sum(height * math.exp(-(((x - centre) / width) ** 2)) for height, centre, width in bumps) - 0.7


def distance_correlation(xs: list[list[float]], ys: list[list[float]]) -> float:
    """By the definition (Székely, Rizzo and Bakirov, 2007)."""

    def centred(rows: list[list[float]]) -> list[float]:
        distances = [[math.dist(a, b) for b in rows] for a in rows]
        means = [statistics.fmean(row) for row in distances]
        mean = statistics.fmean(means)
        return [d - means[i] - means[j] + mean for i, row in enumerate(distances) for j, d in enumerate(row)]

    a, b = centred(xs), centred(ys)
    return math.sqrt(sum(p * q for p, q in zip(a, b)) / math.hypot(*a) / math.hypot(*b))


def test_step_undo_and_reset(browser: Browser) -> None:
    browser.click("reset")
    assert count(browser) == 0
    step(browser, 3)
    before = browser.evaluate("element('functions').innerHTML")
    winner = state(browser, "thought.next.rivals[0]")
    browser.click("step")
    assert count(browser) == 4
    assert f"x = {winner['x']:.2f}" in browser.text("story")
    assert math.isclose(state(browser, "thought.readings[3].y"), hills(winner["x"]), abs_tol=1e-3)
    browser.click("undo")
    assert count(browser) == 3
    assert browser.evaluate("element('functions').innerHTML") == before


def test_play_and_pause(browser: Browser) -> None:
    browser.click("reset")
    browser.click("play")
    browser.wait_until("playground.places.length >= 2")
    browser.click("play")
    assert browser.text("play") == "Play" and not state(browser, "playTimer")


def test_each_question_is_answered(browser: Browser) -> None:
    fine = [i / 10000 for i in range(10001)]
    truths = {
        "place": max(fine, key=hills),
        "height": max(map(hills, fine)),
        "crossing": next(x for x in fine if hills(x) >= 0.8),
        "limited": max(fine[:5000], key=hills),  # the higher hill is too hot
    }
    browser.click("reveal")
    cases = [(question, "paper") for question in ("place", "height", "whole", "crossing")]
    for question, procedure in cases + [(question, "defaults") for question in ("place", "whole", "limited")]:
        browser.choose("question", question)
        browser.choose("procedure", procedure)
        step(browser, 14)
        yours, alone, random = errors(browser)
        assert yours == alone, question
        if question == "whole":
            means = state(browser, "thought.curve.mean")
            error = math.sqrt(statistics.fmean((y - hills(i / (len(means) - 1))) ** 2 for i, y in enumerate(means)))
            assert error < 0.2 and math.isclose(yours, error, rel_tol=0.06), (error, yours)
            assert abs(numbers_in(browser, "truth")[0] - error) < 0.006
            assert all(place["width"] > 0 for place in state(browser, "places"))
        else:
            (answer, deviation), (truth,) = numbers_in(browser, "belief"), numbers_in(browser, "truth")
            assert abs(answer - truths[question]) < 0.02 + 2 * deviation, (question, procedure, answer)
            assert abs(truth - truths[question]) < 0.006 and yours < 0.02, (question, procedure, truth, yours)
        assert question != "crossing" or alone < random


def test_the_opening_gives_a_reason_and_explains_its_terms(browser: Browser) -> None:
    assert "because" in browser.text("story") and "rivals, with a distance correlation of" in browser.text("reason")
    terms = browser.evaluate("[...document.querySelectorAll('dfn')].map((t) => t.checkVisibility() && t.textContent)")
    assert {"reading", "outcome", "rival", "shortlist", "Distance correlation"} <= set(terms)


def test_distance_correlation_decides_under_the_paper(browser: Browser) -> None:
    browser.click("reset")
    for told in range(10):
        scores = [rival["dcor"] for rival in state(browser, "thought.rivals")]
        step(browser, 1)
        if told < 2:
            assert "a random place" in browser.text("story") and not scores
        else:
            assert numbers_in(browser, "story")[-1] == round(max(scores), 2) > 0.1


def test_the_defaults_give_their_own_reasons(browser: Browser) -> None:
    browser.choose("procedure", "defaults")
    browser.click("reset")
    reasons = set()
    for told in range(20):
        rivals = state(browser, "thought.next.rivals")
        step(browser, 1)
        tie = len(rivals) > 1 and rivals[0]["dcor"] > 0
        reason = "well-spread" if told < 2 else "only broke the tie" if tie else "the favourite of the acquisition"
        assert reason in browser.text("story"), (told, browser.text("story"))
        reasons.add(reason)
    assert len(reasons) == 3

    draw(browser, (0.01, 0.5), (0.99, 0.5))
    step(browser, 3)
    assert "readings that tie" in browser.text("story")


def test_panels_3_and_4_show_the_librarys_own_number(browser: Browser) -> None:
    procedures = {"place": "paper", "whole": "paper", "crossing": "defaults", "resonance": "defaults"}
    for question, procedure in procedures.items():
        browser.choose("question", question)
        browser.choose("procedure", procedure)
        step(browser, 3)
        own, shown = state(browser, "thought.next.rivals"), state(browser, "thought.rivals")
        assert own and all(abs(a["dcor"] - b["dcor"]) < 0.01 for a, b in zip(own, shown)), question
        browser.hover(browser.locate("functions", 0.9))
        star = browser.evaluate("playground.charts.rivals.left(playground.thought.next.x)")
        corner = browser.locate("rivals", 0, 0.2)
        browser.hover({"x": corner["x"] + star + 1, "y": corner["y"]})
        assert numbers_in(browser, "reason")[-1] == number(browser, "dcor"), question


def test_the_answer_is_stated_at_the_end(browser: Browser) -> None:
    browser.choose("question", "crossing")
    assert not numbers_in(browser, "truth")
    browser.evaluate("playground.places = sequence(38, (i) => ({x: i / 37, width: 0})); playground.update()")
    browser.click("play")
    browser.wait_until("playground.places.length === 40")
    assert "It first crosses at" in browser.text("story") and browser.text("play") == "Play"
    answer, deviation, truth = numbers_in(browser, "story")
    assert abs(hills(truth) - 0.8) < 0.01 and abs(answer - truth) < 5 * deviation < 0.01
    assert numbers_in(browser, "truth") == [truth]
    browser.click("model")
    assert count(browser) == 40


def test_a_curve_that_starts_above_the_level(browser: Browser) -> None:
    browser.choose("question", "crossing")
    draw(browser, (0.01, 0.1), (0.99, 0.8))
    step(browser, 7)
    curve = state(browser, "settings.curve")
    crossing = sum(y > 0.8 for y in curve) / len(curve)
    assert crossing > 0.2 and abs(numbers_in(browser, "belief")[0] - crossing) < 0.02


def test_a_question_with_no_answer(browser: Browser) -> None:
    browser.click("reveal")
    browser.choose("procedure", "defaults")
    for question in ("crossing", "limited"):
        browser.choose("question", question)
        browser.choose("level", -2)
        step(browser, 8)
        assert "there is none" in browser.text("belief") and "there is none" in browser.text("truth"), question
        assert "nothing to score" in browser.text("race") and browser.text("you-error") == "–"


def test_the_cloud_of_a_formula_shrinks(browser: Browser) -> None:
    def spread() -> float:
        lefts = browser.evaluate("[...element('cloud').querySelectorAll('.sample')].map((dot) => dot.cx.baseVal.value)")
        return float(statistics.stdev(lefts))

    browser.choose("question", "resonance")
    spreads = [spread()]
    for told in range(13):
        step(browser, 1)
        assert ("one reading in four" in browser.text("story")) == (told % 4 == 0)
        assert "fits badly" not in browser.text("belief")
        spreads.append(spread())
    assert spreads[0] > 3 * spreads[4] and spreads[4] > 1.5 * spreads[13] > 0, spreads
    centre, centre_deviation, width, width_deviation = numbers_in(browser, "belief")
    truth = state(browser, "settings.resonance")
    assert abs(centre - truth["centre"]) < 4 * centre_deviation and abs(width - truth["width"]) < 4 * width_deviation
    browser.choose("curve", "ripples")
    step(browser, 8)
    assert "fits badly" in browser.text("belief")


def test_the_sensors_width_stays(browser: Browser) -> None:
    browser.choose("question", "whole")
    browser.choose("width", 0.12)
    step(browser, 4)
    assert {place["width"] for place in state(browser, "places")} != {0.12}
    browser.click("model")
    assert browser.evaluate("element('width').value") == "0.12" and state(browser, "places[4].width") == 0.12


def test_undo_brings_a_run_back(browser: Browser) -> None:
    def redraw() -> None:
        browser.click("pen")
        for down in (0.3, 0.6):
            browser.drag(browser.locate("model", 0.2, down), browser.locate("model", 0.8, down))

    def reset() -> None:
        browser.click("reset")

    def ask_another_question() -> None:
        browser.choose("question", "resonance")

    draw(browser, (0.01, 0.8), (0.99, 0.2))
    step(browser, 3)
    readings = state(browser, "thought.readings")
    for lose in (redraw, reset, ask_another_question):
        lose()
        assert count(browser) == 0
        browser.click("undo")
        assert state(browser, "thought.readings") == readings


def test_a_double_click_is_one_reading(browser: Browser) -> None:
    before = count(browser)
    browser.double_click("model")
    assert count(browser) == before + 1


def test_poor_readings_of_ones_own_lose(browser: Browser) -> None:
    browser.choose("question", "height")
    for i in range(10):
        browser.click("model", 0.1 + 0.01 * i)
    assert browser.text("story").startswith("You read")
    assert [place["x"] < 0.2 for place in state(browser, "places")] == [True] * 10
    yours, alone, random = errors(browser)
    assert yours > 1 and alone < yours and random < yours


def test_the_scatter_has_the_right_correlations(browser: Browser) -> None:
    for question in ("height", "whole"):
        browser.choose("question", question)
        step(browser, 3)
        browser.hover(browser.locate("functions", 0.4))
        assert abs(state(browser, "pointer.x") - 0.37) < 0.02
        outcomes = browser.evaluate("playground.thought.functions.map((f) => sense(f, playground.pointer))")
        answers = state(browser, "thought.answers")
        assert question == "whole" or answers == [[max(f)] for f in state(browser, "thought.functions")]
        assert abs(number(browser, "dcor") - distance_correlation([[y] for y in outcomes], answers)) < 0.006
        pearson = statistics.correlation(outcomes, state(browser, "thought.scores"))
        assert abs(number(browser, "pearson") - pearson) < 0.006
        assert browser.evaluate("element('scatter').querySelectorAll('.sample, .answer').length") == len(outcomes)


def test_the_functions_follow_the_posterior(browser: Browser) -> None:
    browser.choose("noise", 0.2)
    browser.click("fit")
    for kernel, question in ((1, "place"), (2, "whole"), (3, "limited"), (4, "crossing")):
        browser.choose("kernel", kernel)
        browser.choose("question", question)
        step(browser, 5)
        curve, columns = state(browser, "thought.curve"), list(zip(*state(browser, "thought.functions")))
        for mean, deviation, values in list(zip(curve["mean"], curve["deviation"], columns))[::8]:
            error = deviation / math.sqrt(len(values))
            assert abs(statistics.fmean(values) - mean) < 5 * error, question
            assert abs(statistics.stdev(values) - deviation) < 5 * error / math.sqrt(2), question


def test_the_controls_change_the_model(browser: Browser) -> None:
    def band() -> float:
        return statistics.fmean(state(browser, "thought.curve.deviation"))

    places = state(browser, "places")
    for control, value in (("noise", 0.5), ("kernel", 1), ("length", -1.7)):
        narrower, story = band(), browser.text("story")
        browser.choose(control, value)
        assert band() > narrower and browser.text("story") != story, control
    assert state(browser, "places") == places
    assert not browser.evaluate("element('model').querySelector('.truth')")
    browser.click("reveal")
    assert browser.evaluate("element('model').querySelector('.truth') !== null")


def test_the_ends_of_every_control(browser: Browser) -> None:
    browser.choose("kernel", 4)
    for curve, question in zip(("needle", "ripples", "cliff", "surprise", "surprise", "cliff"), QUESTIONS):
        browser.choose("question", question)
        browser.choose("curve", curve)
        for length, level in ((0, -2), (-1.7, 2)):
            browser.choose("length", length)
            if question in ("crossing", "limited"):
                browser.choose("level", level)
            step(browser, 2)
            browser.wait_until("element('race').ariaBusy === 'false'")
            assert not browser.evaluate("/NaN|undefined|Infinity/.test(document.querySelector('main').innerHTML)")


def test_one_point_read_until_none_are_left(browser: Browser) -> None:
    browser.evaluate("playground.places = sequence(38, () => playground.pointer)")
    browser.evaluate("for (let i = 0; i < 3; i++) element('model').dispatchEvent(new MouseEvent('click'))")
    browser.click("step")
    assert count(browser) == 40 and "spent" in browser.text("story")


def test_a_drawn_curve_is_searched(browser: Browser) -> None:
    draw(browser, (0.01, 0.8), (0.5, 0.15), (0.99, 0.8))
    assert count(browser) == 0
    step(browser, 10)
    assert abs(statistics.median(state(browser, "thought.scores")) - 0.48) < 0.04


def test_the_keyboard_alone(browser: Browser) -> None:
    def tab_to(name: str) -> None:
        for _ in range(12):
            browser.press("Tab")
            if browser.evaluate("document.activeElement.id") == name:
                return
        raise AssertionError(f"Tab does not reach {name}")

    tab_to("reset")
    browser.press("Enter")
    tab_to("model")
    for key in ("Home", "ArrowRight", "ArrowRight", "Enter"):
        browser.press(key)
    assert state(browser, "places") == [{"x": 0.02, "width": 0, "yours": True}]
    browser.choose("curve", "drawn")
    for key in ("Home", "ArrowUp", "Enter", "Enter"):
        browser.press(key)
    assert count(browser) == 1 and math.isclose(state(browser, "settings.curve[0]"), hills(0) + 0.25)


def test_a_finger_points_and_only_the_button_reads(browser: Browser) -> None:
    visit(browser, width=320, phone=True)
    places, pointer = state(browser, "places"), state(browser, "pointer")
    start = browser.locate("model", 0.8)
    top = browser.evaluate("scrollY")
    browser.swipe(*({"x": start["x"] + i / 5, "y": start["y"] - i} for i in (0, 4, 30, 60, 61, 61)))
    browser.wait_until(f"scrollY > {top}")
    assert state(browser, "pointer") == pointer
    visit(browser, width=320, phone=True)  # a tap would only stop the scrolling
    browser.tap("model", 0.55)
    browser.wait_until("Math.abs(playground.pointer.x - 0.5) < 0.05")
    assert state(browser, "places") == places
    browser.tap("read")
    browser.wait_until(f"playground.places.length === {len(places) + 1}")
    assert abs(state(browser, "places.at(-1).x") - 0.5) < 0.05


CUT_LABELS = """{
    const pen = document.createElement('canvas').getContext('2d');
    const arrow = 20;
    const texts = [...document.querySelectorAll('svg text:not(.symbol)')].filter((text) => {
        const [inner, outer] = [text.getBoundingClientRect(), text.ownerSVGElement.getBoundingClientRect()];
        return inner.left < outer.left || inner.right > outer.right;
    });
    const options = [...document.querySelectorAll('option')].filter(({ text, parentElement: menu }) => {
        const { font, paddingLeft } = getComputedStyle(menu);
        pen.font = font;
        const room = menu.clientWidth - 2 * parseFloat(paddingLeft) - arrow;
        return menu.checkVisibility() && pen.measureText(text).width > room + 1;
    });
    [...texts, ...options].map((label) => label.textContent);
}"""


def test_nothing_is_cut_or_out_of_reach(browser: Browser) -> None:
    visit(browser, width=1000)
    browser.choose("question", "crossing")
    assert browser.evaluate(CUT_LABELS) == []
    visit(browser, width=320, phone=True)
    for question in QUESTIONS:
        browser.choose("question", question)
        step(browser, 3)
        assert browser.evaluate("document.documentElement.scrollWidth") <= 320
        assert browser.evaluate(CUT_LABELS) == [], (question, browser.evaluate(CUT_LABELS))
        band, noise = (browser.evaluate(f"{name}.getBoundingClientRect().top") for name in ("model", "noise"))
        assert 0 < noise - band < 500, (question, noise - band)


def main() -> int:
    failures = 0
    with launch(sys.argv[1]) as browser:
        for name, test in [item for item in globals().items() if item[0].startswith("test_")]:
            try:
                visit(browser)
                test(browser)
                assert not browser.complaints(), browser.complaints()
                fetched = {event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")}
                assert {url for url in fetched if not url.startswith("data:")} == {PAGE.resolve().as_uri()}, fetched
                print("ok", name)
            except (AssertionError, RuntimeError):
                failures += 1
                print(*(f"| {line}" for line in traceback.format_exc().splitlines()), f"FAILED {name}", sep="\n")
    return int(failures > 0)


sys.exit(main())
