"""Whether decisions keep an instance's limits, and how to cut back those that do not."""

import numpy as np

from quayplan.core.instance.instance import Decisions, Instance
from quayplan.core.instance.variants import handed_peaks, without_free_handovers
from quayplan.core.model.arrays import Floats, Ints


def allows(instance: Instance, decisions: Decisions) -> bool:
    """Whether they keep every limit and pin, at every moment."""
    counts, handed, handovers = decisions.counts, decisions.handed, instance.handovers
    peaks, least = handed_peaks(instance, handed)
    return bool(
        ((np.maximum(instance.lower, least) <= counts) & (counts <= instance.upper)).all()
        and ((handovers.lower <= handed) & (handed <= handovers.upper)).all()
        and (counts @ instance.members.T + peaks <= instance.available).all()
    )


def trimmed(instance: Instance, counts: Ints, wanted: Floats) -> Ints:
    """`counts` within every limit, hand-overs aside. Units come off the cells furthest over `wanted`."""
    counts = np.clip(counts, instance.lower, instance.upper)
    for k, members in enumerate(instance.members):
        while len(over := np.flatnonzero(counts @ members > instance.available[:, k])):
            spare = np.where(members & (counts > instance.lower), counts / (wanted + 1e-9), -1)
            counts[over, spare[over].argmax(axis=1)] -= 1
    return counts


def rounded_up(instance: Instance, wanted: Floats) -> Decisions:
    """The next integer counts above `wanted`, cut back to the limits, with no hand-over by choice."""
    plain = without_free_handovers(instance)
    counts = trimmed(plain, np.ceil(wanted - 1e-6).astype(np.int64), np.maximum(wanted, 0))
    return Decisions(counts, plain.handovers.lower)
