"""A server of the Python SDK on a free loopback port, which it prints."""

import json
import socket
import sys

import uvicorn
from mcp.server.mcpserver import MCPServer

server = MCPServer("python")


@server.tool()
def add(a: int, b: int) -> int:
    """Adds two numbers."""
    return a + b


@server.resource("note://{name}")
def note(name: str) -> str:
    return name


@server.prompt()
def review(code: str) -> str:
    return code


listener = socket.create_server(("127.0.0.1", 0))
address, port = listener.getsockname()
print(json.dumps({"address": address, "port": port}), flush=True)
app = server.sse_app() if sys.argv[1] == "sse" else server.streamable_http_app()
uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])
