"""Chromium with a text area to type into, which keeps its text in a file."""

import os
import subprocess
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

PAGE = b"""<!doctype html><meta charset=utf-8><body style="margin: 0">
<textarea style="width: 99vw; height: 95vh" spellcheck=false></textarea><script>
const area = document.querySelector("textarea");
let sent = Promise.resolve();
area.oninput = area.onclick = () => {
  sent = sent.then(() => fetch("/", {method: "PUT", body: area.value}));
};
</script>"""
FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    " --disable-component-update --password-store=basic --window-size=1000,600 --test-type"
    " --no-proxy-server --ozone-platform-hint=auto"
)
OFFLINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


class Page(BaseHTTPRequestHandler):
    def do_GET(self):
        self.reply(PAGE)

    def do_PUT(self):
        draft = path.with_suffix(".draft")
        draft.write_bytes(self.rfile.read(int(self.headers["Content-Length"])))
        draft.replace(path)
        self.reply(b"")

    def reply(self, body):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_): ...


path, server = Path(sys.argv[1]), ThreadingHTTPServer(("127.0.0.1", 0), Page)
flags = *FLAGS.split(), OFFLINE, *["--no-sandbox"] * (os.geteuid() == 0)  # root can have none
subprocess.Popen(["chromium", *flags, f"--app=http://127.0.0.1:{server.server_port}"])
server.serve_forever()
