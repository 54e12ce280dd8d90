"""Random general-sum games in Gambit's format, and their exact values."""

import collections


def random_tree(players, depth, generator):
    """Players take turns, with a die before one move in five. Payoffs run from 0 to 9."""
    lines = ['EFG 2 R "" { ' + " ".join(f'"{seat}"' for seat in range(players)) + ' } ""']
    counts = collections.Counter()

    def grow(ply, seat):
        kind = "t" if ply == depth else "c" if ply and generator.random() < 0.2 else seat % players
        counts[kind] += 1
        if kind == "t":
            payoffs = " ".join(str(generator.randrange(10)) for _ in range(players))
            lines.append(f't "" {counts[kind]} "" {{ {payoffs} }}')
            return
        if kind == "c":
            lines.append(f'c "" {counts[kind]} "" {{ "x" 0.5 "y" 0.25 "z" 0.25 }} 0')
        else:
            lines.append(f'p "" {kind + 1} {counts[kind]} "" {{ "a" "b" "c" }} 0')
        for _ in range(3):
            grow(ply + 1, seat + (kind != "c"))

    grow(0, 0)
    return "\n".join(lines) + "\n"


def maximin_below(state, seat, plies):
    """The seat's value from 0 to 1, if all play against it for some plies, and then at random."""
    if state.is_terminal():
        low, high = state.get_game().min_utility(), state.get_game().max_utility()
        return (state.returns()[seat] - low) / (high - low)
    values = {a: maximin_below(state.child(a), seat, plies - 1) for a in state.legal_actions()}
    if state.is_chance_node():
        return sum(chance * values[action] for action, chance in state.chance_outcomes())
    if plies <= 0:
        return sum(values.values()) / len(values)
    return (max if state.current_player() == seat else min)(values.values())
