"""A throw-away PostgreSQL cluster on loopback."""

import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from tests.browser.harness import free_port
from tests.support import program

PASSWORD = "throw-away-password"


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
