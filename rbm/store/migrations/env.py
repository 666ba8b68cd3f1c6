"""Alembic runs this file, with the connection that `upgrade` gave it."""

from alembic import context

from rbm.store.migrations import VERSION_TABLE

if hasattr(context, "config"):
    context.configure(context.config.attributes["connection"], version_table=VERSION_TABLE)
    context.run_migrations()
