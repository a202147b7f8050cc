"""One HAL document over TLS. The arguments are the files of a certificate and its key."""

import ssl
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

from lifetime import announce


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response_only(200)
        self.send_header("Content-Type", "application/hal+json")
        self.send_header("Content-Length", "8")
        self.end_headers()
        self.wfile.write(b'{"id":1}')


context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain(*sys.argv[1:])
server = HTTPServer(("127.0.0.1", 0), Handler)
server.socket = context.wrap_socket(server.socket, server_side=True)
announce(server.server_port)
server.serve_forever()
