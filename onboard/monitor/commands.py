"""What an operator can tell the monitor. Each command is logged, and replayed."""

from typing import Literal

import msgspec
from msgspec import UNSET, UnsetType

from onboard.deballast.plan import Plan
from onboard.ship.condition import Condition
from onboard.stability.result import Mode


class Message(msgspec.Struct, frozen=True, kw_only=True, tag_field="command", forbid_unknown_fields=True):
    pass


class Acknowledge(Message, frozen=True, tag="ack"):
    alarm: str | None = None  # None: every alarm


class SetVoyage(Message, frozen=True, tag="set-voyage"):
    """Fields left unset keep their value; None clears one."""

    density_t_m3: float | UnsetType = UNSET
    mode: Mode | UnsetType = UNSET
    load_line: str | UnsetType = UNSET
    commodity: str | UnsetType | None = UNSET
    angle_of_repose_deg: float | UnsetType | None = UNSET
    shift_ratio: float | UnsetType | None = UNSET
    max_draft_m: float | UnsetType | None = UNSET
    max_air_draft_m: float | UnsetType | None = UNSET
    sheltered_waters: bool | UnsetType = UNSET
    timber_soaked: bool | UnsetType = UNSET
    within_port_limits: bool | UnsetType = UNSET
    checklist_confirmed: bool | UnsetType = UNSET


class SetWeight(Message, frozen=True, tag="set-weight"):
    """A sounding, a cargo or a loose weight: one amount, and whatever the ship's tables cannot give."""

    name: str
    weight_t: float | None = None
    volume_m3: float | None = None
    level_m: float | None = None
    fill_pct: float | None = None
    kind: str | None = None
    density_t_m3: float | None = None
    lcg_m: float | None = None
    tcg_m: float | None = None
    vcg_m: float | None = None
    fsm_tm: float | None = None
    grain_moment_tm: float | None = None
    ullage_m: float | None = None
    stowage_factor_m3_t: float | None = None
    aft_m: float | None = None
    fwd_m: float | None = None

    @property
    def gives_amount(self) -> bool:
        amounts = (self.weight_t, self.volume_m3, self.level_m, self.ullage_m, self.fill_pct)
        return any(amount is not None for amount in amounts)


class SetCondition(Message, frozen=True, tag="set-condition"):
    condition: Condition


class SetDrafts(Message, frozen=True, tag="set-drafts"):
    """Drafts read by eye and carried to the perpendiculars, to check the weights against."""

    fwd_m: float
    aft_m: float
    mid_m: float | None = None


class StartOperation(Message, frozen=True, tag="start"):
    plan: Plan
    override: bool = False  # start although the advice is NO-GO or UNKNOWN


class ChangeOperation(Message, frozen=True, tag="operation"):
    action: Literal["pause", "resume", "abort", "finish"]


Command = Acknowledge | SetVoyage | SetWeight | SetCondition | SetDrafts | StartOperation | ChangeOperation
