"""Damages files at random."""

from cgatools.errors import InputError

PIECES = [
    b"",
    b"99",
    b"9" * 12,
    b"9" * 5000,
    b"\xc2\xa0",
    b"\xc2\xb2",
    b"--",
    b"NA",
    b"\n\n",
    b",,",
]
PIECES += [bytes([byte]) for byte in b'\n\r ,;\t"#01-\xff\0e~{}[]<>:.*|x/=']


def mutated(data, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, min(len(data), rng.choice([12, len(data)])))
        data = data[:at] + rng.choice(PIECES) + data[at + rng.choice([0, 0, 1, 1, 5, 10**6]) :]
    return data


def assert_graph_or_one_line(read, *arguments, **hints):
    try:
        graph = read(*arguments, **hints).graph
    except InputError as error:
        assert "\n" not in error.cause and str(error).count("\n") == len(error.offers) <= 3
    else:
        assert len(graph.names if isinstance(graph.names, range) else set(graph.names)) == graph.n
