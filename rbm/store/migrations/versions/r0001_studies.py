"""Studies, their versions and columns, and read-only links. A database of release 1.0 has them already."""

import sqlalchemy as sql
from alembic import op

revision, down_revision = "0001", None


def _owner(primary_key: bool) -> sql.Column[str]:
    key = sql.ForeignKey("rbm_studies.key", ondelete="CASCADE")
    return sql.Column("study", sql.String(64), key, primary_key=primary_key)


def upgrade() -> None:
    op.create_table(
        "rbm_studies",
        sql.Column("key", sql.String(64), primary_key=True),
        sql.Column("version", sql.Integer, nullable=False),
        sql.Column("example", sql.Text),
        sql.Column("title", sql.Text),
        sql.Column("created", sql.BigInteger, nullable=False),
        sql.Column("used", sql.BigInteger, nullable=False),
        if_not_exists=True,
    )
    op.create_table(
        "rbm_versions",
        _owner(primary_key=True),
        sql.Column("number", sql.Integer, primary_key=True),
        sql.Column("saved", sql.BigInteger, nullable=False),
        sql.Column("changed", sql.Text, nullable=False),
        sql.Column("outline", sql.Text, nullable=False),
        if_not_exists=True,
    )
    op.create_table(
        "rbm_columns",
        _owner(primary_key=True),
        sql.Column("digest", sql.String(32), primary_key=True),
        sql.Column("size", sql.Integer, nullable=False),
        sql.Column("cells", sql.Text, nullable=False),
        if_not_exists=True,
    )
    op.create_table(
        "rbm_links",
        sql.Column("key", sql.String(64), primary_key=True),
        _owner(primary_key=False),
        sql.Column("created", sql.BigInteger, nullable=False),
        sql.Column("expires", sql.BigInteger),
        sql.Column("view", sql.Text, nullable=False),
        sql.Column("snapshot", sql.Text, nullable=False),
        if_not_exists=True,
    )
