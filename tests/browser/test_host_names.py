"""The running dashboard answers to this computer's names and to a proxy, and to nobody else."""

from http.client import HTTPConnection

import pytest

PROXY = {"X-Forwarded-Proto": "https"}  # what the nginx of docs/serving.md adds
HANDSHAKE = {
    "Connection": "upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def status(server, path, headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=120)
    try:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.parametrize(
    ("headers", "answers"),
    [
        ({"Host": "localhost:8501", "Origin": "http://localhost:8501"}, (200, 101)),
        ({"Host": "site.test:8501", "Origin": "http://site.test:8501"}, (403, 403)),
        (
            {"Host": "plans.example.com", "Origin": "https://plans.example.com", **PROXY},
            (200, 101),
        ),
        ({"Host": "plans.example.com", "Origin": "https://site.test", **PROXY}, (200, 403)),
    ],
)
def test_the_page_and_its_websocket(server, headers, answers):
    assert (status(server, "/", headers), status(server, "/_stcore/stream", headers | HANDSHAKE)) == answers
