"""The shape of a plan, one subject to a module. Every scalar arrives as text and gets its type here."""

from policies.plan.schema.axes import AXES, MUSTER, RANKED_AXES, Axis, Location, When
from policies.plan.schema.callouts import MAX_ORDER_TEXT, ORDERS, Callout, CalloutWhen, Order
from policies.plan.schema.cap import AlertPattern, AlertRule
from policies.plan.schema.plan import Plan
from policies.plan.schema.radio import RadioChannel
from policies.plan.schema.roles import DEFAULT_LADDER, MAX_STEPS, Role, Step
from policies.plan.schema.routines import Meeting, TestScope
from policies.plan.schema.section import Labelled

__all__ = [
    "AXES",
    "DEFAULT_LADDER",
    "MAX_ORDER_TEXT",
    "MAX_STEPS",
    "MUSTER",
    "ORDERS",
    "RANKED_AXES",
    "AlertPattern",
    "AlertRule",
    "Axis",
    "Callout",
    "CalloutWhen",
    "Labelled",
    "Location",
    "Meeting",
    "Order",
    "Plan",
    "RadioChannel",
    "Role",
    "Step",
    "TestScope",
    "When",
]
