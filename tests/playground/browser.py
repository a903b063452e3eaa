"""Drives headless Chromium on one local file, by the DevTools protocol over a pair of pipes."""

import base64
import contextlib
import json
import os
import select
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --remote-debugging-pipe""".split()
PATIENCE = 120  # seconds of silence, after which the browser has hung
KEY_CODES = {"Tab": 9, "Enter": 13, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39}


class Browser:
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin and process.stdout
        self.commands = process.stdin
        self.replies = process.stdout.fileno()
        self.unread = b""
        self.calls = 0
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def receive(self) -> Any:
        while b"\0" not in self.unread:
            chunk = os.read(self.replies, 1 << 20) if select.select([self.replies], [], [], PATIENCE)[0] else b""
            if not chunk:
                raise ConnectionError("Chromium does not answer")
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: Any) -> Any:
        self.calls += 1
        self.commands.write(json.dumps({"id": self.calls, "method": method, "params": params, **self.session}).encode())
        self.commands.write(b"\0")
        self.commands.flush()
        while (message := self.receive()).get("id") != self.calls:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def open(self, page: Path, width: int = 1280, height: int = 900, phone: bool = False) -> None:
        self.events.clear()
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=phone)
        self.call("Emulation.setTouchEmulationEnabled", enabled=phone)
        self.call("Page.navigate", url=page.resolve().as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def seen(self, *methods: str) -> list[Any]:
        return [event["params"] for event in self.events if event["method"] in methods]

    def complaints(self) -> list[Any]:
        """All that has reached the console since the page was opened."""
        return self.seen("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")

    def evaluate(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"].get("description"))
        return reply["result"].get("value")

    def text(self, name: str) -> str:
        return str(self.evaluate(f"document.getElementById('{name}').textContent"))

    def choose(self, name: str, value: object) -> None:
        """Sets a menu or a slider."""
        self.evaluate(f"""{{
            const control = document.getElementById('{name}');
            control.value = '{value}';
            for (const type of ['input', 'change']) control.dispatchEvent(new Event(type));
        }}""")

    def locate(self, name: str, across: float = 0.5, down: float = 0.5) -> Any:
        """Scrolls to an element, and gives the point at these shares of its width and height."""
        return self.evaluate(f"""{{
            const target = document.getElementById('{name}');
            target.scrollIntoView({{block: 'center'}});
            const box = target.getBoundingClientRect();
            ({{x: box.left + {across} * box.width, y: box.top + {down} * box.height}});
        }}""")

    def hover(self, point: dict[str, float]) -> None:
        self.call("Input.dispatchMouseEvent", type="mouseMoved", **point)

    def drag(self, *points: dict[str, float], clicks: int = 1) -> None:
        self.call("Input.dispatchMouseEvent", type="mousePressed", button="left", clickCount=clicks, **points[0])
        for point in points[1:]:
            self.call("Input.dispatchMouseEvent", type="mouseMoved", button="left", buttons=1, **point)
        self.call("Input.dispatchMouseEvent", type="mouseReleased", button="left", clickCount=clicks, **points[-1])

    def click(self, name: str, across: float = 0.5) -> None:
        self.drag(self.locate(name, across))

    def double_click(self, name: str) -> None:
        point = self.locate(name)
        for clicks in (1, 2):
            self.drag(point, clicks=clicks)

    def swipe(self, *points: dict[str, float]) -> None:
        self.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=[points[0]])
        for point in points[1:]:
            self.call("Input.dispatchTouchEvent", type="touchMove", touchPoints=[point])
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def tap(self, name: str, across: float = 0.5) -> None:
        self.swipe(self.locate(name, across))

    def press(self, key: str) -> None:
        text = "\r" if key == "Enter" else ""
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=KEY_CODES[key], text=text)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=KEY_CODES[key])

    def wait_until(self, condition: str) -> None:
        self.evaluate(f"""new Promise((resolve, reject) => {{
            setTimeout(() => reject(new Error(`never true: {condition}`)), {PATIENCE * 1000 // 2});
            (function poll() {{ ({condition}) ? resolve() : setTimeout(poll, 10); }})();
        }})""")

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))


@contextlib.contextmanager
def launch(chromium: str) -> Iterator[Browser]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = [*FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        # Chromium reads commands from descriptor 3, and replies on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", chromium, *flags, "about:blank"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            try:
                yield Browser(process)
            finally:
                process.terminate()
