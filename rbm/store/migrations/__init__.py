"""The database's tables, brought up to date with Alembic as the store is first used.

To change them, change `database.py`, add the next number to `versions/` and raise HEAD. A process of the earlier
release may still be running, so a revision only adds.
"""

import threading
from pathlib import Path

import sqlalchemy as sql

HEAD = 2
VERSION_TABLE = "rbm_schema"
_PG_LOCK = 0x52424D  # Any number that all processes agree on.
_IN_PROCESS = threading.Lock()  # Alembic keeps the running migration in globals.


def revision(db: sql.Connection) -> int:
    """0 for a new database, and for one of release 1.0, which numbered none."""
    if not sql.inspect(db).has_table(VERSION_TABLE):
        return 0
    return int(db.scalar(sql.text(f"SELECT max(version_num) FROM {VERSION_TABLE}")) or 0)


def upgrade(db: sql.Connection) -> None:
    """All or nothing, in the caller's transaction. Of processes that start at once, one does it and the others wait."""
    from alembic import command
    from alembic.config import Config

    if db.dialect.name == "sqlite":
        db.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        db.execute(sql.select(sql.func.pg_advisory_xact_lock(_PG_LOCK)))
    if revision(db) < HEAD:
        config = Config(attributes={"connection": db})
        config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
        with _IN_PROCESS:
            command.upgrade(config, "head")
