"""The installed wheel, and its command on a machine without .NET."""

import re
import signal
import subprocess
import sys
import time
import zipfile
from importlib.metadata import distribution
from pathlib import Path

import pytest

import dpfair
import dpfair_program

COMMAND = Path(sys.executable).with_name("dpfair")
BIN = Path(dpfair_program.PATH).parent
NO_DOTNET = {"PATH": "", "DOTNET_ROOT": "/nowhere"}
GATE = ["--criterion", "race ~ hired", "--rule", "four_fifths", "--favorable", "1"]

# What manylinux lets a wheel take from the system, of all that the program uses.
SYSTEM_LIBRARY = r"ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so\.\d"


def run(*arguments, environment=NO_DOTNET, **options):
    return subprocess.run([COMMAND, *arguments], env=environment, capture_output=True, text=True, **options)


def write_workbook(frame, path):
    def row(values):
        return "<row>" + "".join(f'<c t="inlineStr"><is><t>{value}</t></is></c>' for value in values) + "</row>"

    schemas = "http://schemas.openxmlformats.org"
    main, links = f'xmlns="{schemas}/spreadsheetml/2006/main"', f"{schemas}/officeDocument/2006/relationships"
    sheet = '<sheet name="people" sheetId="1" r:id="one"/>'
    link = f'<Relationship Id="one" Type="{links}/worksheet" Target="worksheets/sheet1.xml"/>'
    rows = "".join(map(row, [frame.columns, *frame.values]))
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("xl/workbook.xml", f'<workbook {main} xmlns:r="{links}"><sheets>{sheet}</sheets></workbook>')
        book.writestr(
            "xl/_rels/workbook.xml.rels",
            f'<Relationships xmlns="{schemas}/package/2006/relationships">{link}</Relationships>',
        )
        book.writestr("xl/worksheets/sheet1.xml", f"<worksheet {main}><sheetData>{rows}</sheetData></worksheet>")


@pytest.mark.parametrize("file", ["people.csv", "people.parquet", "people.xlsx"])
def test_it_audits_a_file_with_no_library_but_its_own_and_the_c_runtime(people, folder, file):
    people.to_csv("people.csv", index=False)
    write_workbook(people, "people.xlsx")
    run("query", "COPY (FROM 'people.csv') TO 'people.parquet'", check=True)

    options = ["--favorable", "1", "--epsilon", "5", "--ledger", "l", "--budget", "5", "--report", "audit.html"]
    traced = {**NO_DOTNET, "LD_DEBUG": "libs"}
    command = [dpfair_program.PATH, "audit", file, "--criterion", "race ~ hired", *options]
    audit = subprocess.run(command, env=traced, capture_output=True, text=True, check=True)
    assert "hired" in (folder / "audit.html").read_text(encoding="utf-8")
    assert run("gate", file, *GATE, "--epsilon", "1", "--ledger", "l").returncode == 4

    loaded = [Path(path) for path in re.findall("calling init: (.+)", audit.stderr)]
    assert {"libduckdb", "libicuuc", "libe_sqlite3"} <= {path.name.split(".")[0] for path in loaded}
    assert [path for path in loaded if path.parent != BIN and not re.fullmatch(SYSTEM_LIBRARY, path.name)] == []


def test_the_platform_tag_is_true():
    [minor] = re.findall(r"Tag: py3-none-manylinux_2_(\d+)_", distribution("dpfair").read_text("WHEEL"))
    binaries = [dpfair_program.PATH, BIN / "createdump", *BIN.glob("*.so*")]
    headers = subprocess.run(["objdump", "-p", *binaries], capture_output=True, text=True, check=True).stdout
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers))) == int(minor)

    needed = set(re.findall(r"NEEDED +(\S+)", headers)) - set(re.findall(r"SONAME +(\S+)", headers))
    assert [name for name in needed if not re.fullmatch(SYSTEM_LIBRARY, name)] == []


def test_the_wheel_is_installed_with_its_version_types_and_licence():
    assert "site-packages" in dpfair.__file__
    assert run("--version").stdout.startswith(dpfair.__version__)
    assert {"py.typed", "LICENSE"} <= {file.name for file in distribution("dpfair").files}


@pytest.mark.parametrize(
    "arguments, code",
    [
        (["--reference", "a", "--epsilon", "inf"], 0),
        (["--epsilon", "inf"], 1),
        (["--epsilon", "-1"], 2),
        (["--epsilon", "0.001", "--no-strict"], 3),
    ],
)
def test_the_command_reads_a_pipe_and_gives_the_exit_code(people, arguments, code):
    assert run("gate", "-", *GATE, *arguments, input=people.to_csv(index=False)).returncode == code


def test_the_command_says_when_its_pipe_has_no_reader():
    arguments = ["audit", "adult", "--criterion", "sex ~ income", "--epsilon", "1"]
    with subprocess.Popen([COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        program.stdout.close()
        assert b"cannot write standard output" in program.stderr.read()
    assert program.returncode == 2


def test_the_command_stops_on_a_signal(folder):
    sql = "COPY (SELECT 1) TO 'started'; SELECT sum(hash(range)) FROM range(1e15::BIGINT)"
    with subprocess.Popen([COMMAND, "query", sql]) as program:
        while program.poll() is None and not (folder / "started").exists():
            time.sleep(0.02)
        program.send_signal(signal.SIGTERM)
    assert program.returncode == 130
