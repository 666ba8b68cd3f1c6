"""Experts' links and their replies. A database of release 1.0 may have them already."""

import sqlalchemy as sql
from alembic import op

revision, down_revision = "0002", "0001"


def upgrade() -> None:
    op.create_table(
        "rbm_invitations",
        sql.Column("id", sql.String(32), primary_key=True),
        sql.Column("study", sql.String(64), sql.ForeignKey("rbm_studies.key", ondelete="CASCADE")),
        sql.Column("key", sql.String(64), unique=True),
        sql.Column("expert", sql.Text, nullable=False),
        sql.Column("round", sql.Integer, nullable=False),
        sql.Column("created", sql.BigInteger, nullable=False),
        sql.Column("expires", sql.BigInteger),
        sql.Column("closed", sql.Boolean, nullable=False),
        sql.Column("serial", sql.Integer, nullable=False),
        sql.Column("asked", sql.Text, nullable=False),
        sql.UniqueConstraint("study", "id"),
        if_not_exists=True,
    )
    invitation = sql.ForeignKey("rbm_invitations.id", ondelete="CASCADE")
    op.create_table(
        "rbm_replies",
        sql.Column("invitation", sql.String(32), invitation, primary_key=True),
        sql.Column("mode", sql.Text, primary_key=True),
        sql.Column("question", sql.String(32), primary_key=True),
        sql.Column("value", sql.Text),
        sql.Column("serial", sql.Integer, nullable=False),
        sql.Column("given", sql.BigInteger, nullable=False),
        if_not_exists=True,
    )
