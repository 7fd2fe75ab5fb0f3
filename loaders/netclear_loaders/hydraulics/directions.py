"""Keeps, of each link, the directions in which it carries water."""

from collections.abc import Sequence

import numpy as np

from netclear_loaders.draft import Draft
from netclear_loaders.errors import InputError, counted, shown
from netclear_loaders.hydraulics.simulation import Simulation

# In litres a second. Below these 0.005 gallons a minute, EPANET itself gives a flow no direction.
STAGNANT = 0.005 * 3.785411784 / 60
# A link loses a direction only if its flow is at some time well clear of the solver's noise.
CLEAR = 10 * STAGNANT


def follow_flows(draft: Draft, links: Sequence[str], simulation: Simulation) -> None:
    """`links` name the draft's edges. Each is judged alone, so parallel ones add up."""
    if unknown := [link for link in links if link not in simulation.ranges]:
        raise InputError(f"EPANET reads the link {shown(unknown[0])} by another name.")
    least, most = np.array([simulation.ranges[link] for link in links]).reshape(-1, 2).T
    forward, backward = most >= STAGNANT, -least >= STAGNANT
    idle = np.maximum(most, -least) < CLEAR
    two_way = np.where(idle, draft.two_way | backward, forward & backward)
    turned = backward & ~two_way
    draft.tails, draft.heads = (
        np.where(turned, draft.heads, draft.tails),
        np.where(turned, draft.tails, draft.heads),
    )
    draft.two_way = two_way
    hours = f"{simulation.hours:,.6g} hours"
    draft.notes.append(
        f"In {hours} ({counted(simulation.steps, 'hydraulic step')}), water flowed one way in "
        f"{counted(int((~idle & ~two_way).sum()), 'link')} and both ways in "
        f"{(~idle & two_way).sum():,}. It stood still in {idle.sum():,}, which lost no direction."
    )
    draft.notes += simulation.notes
    draft.doubts += simulation.doubts
    draft.caveats = [
        f"Edges follow the flow of water in {hours} of the model's hydraulics. The result holds "
        "only while the network is operated as modelled: flushing, a shut valve or a burst can "
        "turn a flow round."
    ]
