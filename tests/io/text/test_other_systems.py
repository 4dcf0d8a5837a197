"""Polynomials go through the systems that are installed, and come back the same."""

import random
import shutil
import subprocess
import warnings

import flint
import pytest

import sparsefactor as sf
from sparsefactor._io.text import split_source

NAMES = ("e", "x", "y")
RING = flint.fmpq_mpoly_ctx.get(NAMES)
COMMANDS = {
    "form": ["form", "-q"],
    "gp": ["gp", "-q", "-f"],
    "maxima": ["maxima", "--very-quiet", "-b"],
    "Singular": ["Singular", "-q"],
}
FORM = "Symbols e,x,y;\nLocal F = {f};\nLocal G = {g};\nLocal H = {h};\n%s\n.end\n"
WRITES = '.sort\n#write <out> "%E", F\n#write <out> "%E", G\n#write <out> "%E", H'
MAXIMA = 'display2d: false$ with_stdout("out", for p in expand([{f}, {g}, {h}]) do %s)$'
SINGULAR = "ring r = 0, (e, x, y), dp; ideal i = {f}, {g}, {h}; %s; quit;"
GP = "foreach([{f}, {g}, {h}], p, %s)\nquit\n"
PROGRAMS = [
    ("form", FORM % "Print;"),
    ("form", FORM % "Print +s;"),
    ("form", FORM % "Bracket x;\nPrint +s;"),
    ("form", FORM % "Factorize;\nPrint;"),
    ("form", FORM % "Format nospaces;\nPrint;"),
    ("form", FORM % "Format Fortran;\nPrint;"),
    ("form", FORM % "Format doublefortran;\nPrint;"),
    ("form", FORM % "Format Fortran90;\nPrint;"),
    ("form", FORM % "Format C;\nPrint;"),
    ("form", FORM % "Format Mathematica;\nPrint;"),
    ("form", FORM % "Format Maple;\nPrint;"),
    ("form", FORM % WRITES),
    ("gp", GP % 'print("f = ", p)'),
    ("gp", GP % 'write("out", p, ";")'),
    ("gp", GP % 'print1("f = "); printtex(p)'),
    ("gp", "print([{f}, {g}, {h}])\nquit\n"),
    ("maxima", MAXIMA % "grind(p)"),
    ("maxima", MAXIMA % "tex(p)"),
    ("maxima", MAXIMA % "grind(horner(p))"),
    ("maxima", 'stringout("out", \'f = expand({f}), factor({g}), rat({h}))$'),
    ("Singular", SINGULAR % "i"),
    ("Singular", SINGULAR % "short = 0; i"),
    ("Singular", SINGULAR % "print(i)"),
    ("Singular", SINGULAR % 'write("out", i)'),
    ("Singular", SINGULAR % "list(i[1], i[2], i[3])"),
]


def random_polynomial(rng, terms, digits):
    def coefficient():
        return flint.fmpq(rng.randrange(-(10**digits), 10**digits), rng.choice([1, 1, 7]))

    return RING.from_dict(
        {tuple(rng.randrange(12) for _ in NAMES): coefficient() for _ in range(terms)}
    )


def output_of(system, program, folder):
    if not shutil.which(system):
        pytest.skip(f"{system} is not installed")
    (folder / "program.frm").write_text(program)
    done = subprocess.run(
        [*COMMANDS[system], "program.frm"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=60,
        check=True,
    )
    return (folder / "out").read_bytes() if (folder / "out").exists() else done.stdout


@pytest.mark.parametrize(("system", "program"), PROGRAMS, ids=range(len(PROGRAMS)))
def test_what_a_system_prints_reads_back(system, program, tmp_path):
    rng = random.Random(program)
    sent = [random_polynomial(rng, *size) for size in [(60, 2), (12, 90), (15, 3)]]
    sent[1] *= random_polynomial(rng, 2, 1)
    texts = dict(zip("fgh", map(str, sent), strict=True))
    output = output_of(system, program.format(**texts), tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        if "#write" in program:  # nothing ends these polynomials
            warnings.filterwarnings("ignore", ".*read as a new polynomial")
        found = [str(sf.Poly(source, variables=NAMES)) for source in split_source(output)]
    assert found == list(texts.values())


@pytest.mark.parametrize(
    ("coefficient", "field"),
    [
        ("Mod(2, 5)", "GF(5)"),
        ("Mod(a, a^3 - 2)", "QQ[a]/(a^3 - 2)"),
        ("Mod(a, Mod(1, 5)*(a^2 + 2))*Mod(1, 5)", "GF(5)[a]/(a^2 + 2)"),
        ("I", "QQ(I)"),
    ],
)
def test_the_coefficients_of_gp_show_their_field(coefficient, field, tmp_path):
    output = output_of("gp", f"print(({coefficient}*(x + 1) + y)^4)\nquit\n", tmp_path).decode()
    expected = sf.Poly(f"({coefficient}*(x + 1) + y)^4", field=field)
    found = sf.Poly(output, field="auto")
    assert (found.field, found) == (expected.field, expected)


def test_whatever_maxima_draws_is_refused(tmp_path):
    drawn = ["x/y + 1", "x^2 - y^2", "(x + y)/(x - y)", "x[1] - y", "x/2", "1 - 1/x", "x^10*y + 1"]
    program = f'with_stdout("out", for p in [{", ".join(drawn)}] do (disp(p), print("@")))$'
    pictures = output_of("maxima", program, tmp_path).decode().split("@")[:-1]
    assert len(pictures) == len(drawn)
    for picture in pictures:
        with pytest.raises(sf.InputError, match="two-dimensional"):
            split_source(picture)
