"""A throw-away PostgreSQL cluster on loopback."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from tests.browser.harness import free_port
from tests.support import program

PASSWORD = "throw-away-password"


class Relay:
    """Stands before a cluster, as a pooler does. While `flowing` is clear it takes all in, and passes nothing on.

    The first data for which `stall_after` is true gets through, and then nothing more.
    """

    def __init__(self, url):
        self.flowing, self.stall_after, self._sockets = threading.Event(), None, []
        self._listener, self._port = socket.create_server(("127.0.0.1", 0)), urlsplit(url).port
        self.url = url.replace(f":{self._port}/", f":{self._listener.getsockname()[1]}/")

    def _accept(self):
        with suppress(OSError):
            while True:
                ends = self._listener.accept()[0], socket.create_connection(("127.0.0.1", self._port))
                self._sockets += ends
                for source, target in (ends, ends[::-1]):
                    threading.Thread(target=self._pass_on, args=(source, target), daemon=True).start()

    def _pass_on(self, source, target):
        with suppress(OSError):
            while data := source.recv(65_536):
                self.flowing.wait()
                if self.stall_after and self.stall_after(data):
                    self.stall_after = None
                    self.flowing.clear()
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)

    def __enter__(self):
        self.flowing.set()
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.flowing.set()
        for end in (self._listener, *self._sockets):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()


class Cluster:
    """PostgreSQL refuses to run as root, so root runs it as the user that Debian's package makes."""

    def __init__(self):
        debian = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin/pg_ctl")), reverse=True)
        self.control, self.port, self.numbers = program("pg_ctl", *debian), free_port(), itertools.count()
        self.user = "postgres" if os.name == "posix" and os.getuid() == 0 else None

    def run(self, *arguments):
        command = [self.control, "--pgdata=data", "--silent", *arguments]
        subprocess.run(command, check=True, cwd=self.folder, user=self.user, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -c unix_socket_directories= -c max_connections=200"
        self.run("start", "--wait", "--log=log", "-o", options)

    def stop(self):
        self.run("stop", "--wait", "--mode=immediate")

    def url(self, database):
        return f"postgres://rbm:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        import psycopg

        name = f"rbm_{next(self.numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp())
        (self.folder / "password").write_text(PASSWORD)
        if self.user:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, self.user)
        self.run("init", "-o", "--username=rbm --pwfile=password --auth=scram-sha-256 -E UTF8 --locale=C --no-sync")
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)
