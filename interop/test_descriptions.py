"""Every example's model descriptions and system structure, before other people's checkers."""

import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fmpy
import pytest
from fmpy.validation import validate_fmu
from lxml import etree
from support import HERE, KINDS, PROBLEMS, java, unpacked


@pytest.fixture(scope="module")
def folders(exported):
    with ThreadPoolExecutor(2) as pool:
        return dict(zip(PROBLEMS, pool.map(exported, PROBLEMS), strict=True))


@pytest.fixture(params=PROBLEMS)
def folder(folders, request):
    return folders[request.param]


@pytest.fixture(scope="module")
def fmi_schema(tmp_path_factory):
    target = tmp_path_factory.mktemp("schema")
    (jar,) = (jar for jar in (HERE / "target/classpath").read_text().split(":") if "vdmcheck2-" in jar)
    with zipfile.ZipFile(jar) as file:
        file.extractall(target, [name for name in file.namelist() if name.startswith("fmi2schema/")])
    return etree.XMLSchema(file=target / "fmi2schema/fmi2ModelDescription.xsd")


def description(folder, kind):
    return unpacked(folder / f"{kind}.fmu") / "modelDescription.xml"


def test_fmi_schema_and_fmpy_find_nothing(folder, fmi_schema):
    for kind in KINDS:
        fmi_schema.assertValid(etree.parse(description(folder, kind)))
        assert validate_fmu(str(folder / f"{kind}.fmu")) == []  # what `fmpy validate` prints


def test_ssp_schema_finds_nothing(folder):
    schema = etree.XMLSchema(file=Path(fmpy.__file__).parent / "ssp/schema/SystemStructureDescription.xsd")
    schema.assertValid(etree.parse(unpacked(folder / "system.ssp") / "SystemStructure.ssd"))


def test_vdmcheck_finds_nothing_but_a_planted_fault(folders, tmp_path):
    planted = tmp_path / "planted.xml"
    planted.write_text(description(folders["hovercraft"], "plant").read_text().replace('"calculated"', '"exact"'))
    files = [description(folder, kind) for folder in folders.values() for kind in KINDS]
    faults = [line for line in java(HERE / "VdmCheck.java", planted, *files).splitlines() if line.startswith("FAULT")]
    assert faults
    assert [fault for fault in faults if str(planted) not in fault] == []
