"""Uses the playground as a student would, and checks what it shows. Usage: visits.py CHROMIUM PAGE"""

import math
import statistics
import sys
import traceback
from pathlib import Path
from typing import Any

from browser import Browser, launch

PAGE = Path(sys.argv[2])
QUESTIONS = ("place", "height", "whole", "crossing", "limited")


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
    for question in QUESTIONS:
        browser.choose("question", question)
        step(browser, 15)
        yours, alone, random = errors(browser)
        assert yours == alone, question
        if question == "whole":
            means = state(browser, "thought.curve.mean")
            error = math.sqrt(statistics.fmean((y - hills(i / (len(means) - 1))) ** 2 for i, y in enumerate(means)))
            assert error < 0.2 and math.isclose(yours, error, rel_tol=0.06), (error, yours)
            assert all(place["width"] > 0 for place in state(browser, "places"))
        else:
            answer = statistics.median(state(browser, "thought.scores"))
            assert abs(answer - truths[question]) < 0.02 and yours < 0.02, (question, answer, yours)
        assert question != "crossing" or alone < random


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
    for curve, question in zip(("needle", "ripples", "cliff", "surprise", "surprise"), QUESTIONS):
        browser.choose("curve", curve)
        browser.choose("question", question)
        for length, level in ((0, -2), (-1.7, 2)):
            browser.choose("length", length)
            if question in ("crossing", "limited"):
                browser.choose("level", level)
            step(browser, 3)
            errors(browser)
            assert not browser.evaluate("/NaN|undefined|Infinity/.test(document.querySelector('main').innerHTML)")


def test_one_point_read_until_none_are_left(browser: Browser) -> None:
    browser.evaluate("playground.places = sequence(38, () => playground.pointer)")
    browser.evaluate("for (let i = 0; i < 3; i++) element('model').dispatchEvent(new Event('click'))")
    browser.click("step")
    assert count(browser) == 40 and "spent" in browser.text("story")


def test_a_drawn_curve_is_searched(browser: Browser) -> None:
    browser.choose("curve", "drawn")
    browser.drag(*(browser.locate("model", *point) for point in ((0.01, 0.8), (0.5, 0.15), (0.99, 0.8))))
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


def test_a_phone(browser: Browser) -> None:
    visit(browser, width=320, phone=True)
    for question in ("whole", "limited"):
        browser.choose("question", question)
        browser.tap("model", 0.55)
        browser.wait_until("playground.places.length === 1")
        assert abs(state(browser, "places[0].x") - 0.5) < 0.05
        assert browser.evaluate("document.documentElement.scrollWidth") <= 320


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
