"""Encode random beacons with pycrate: encode.py ROUNDS.

Each line has the kind, the id, the counter, latitude and longitude in 1e-7 degree, and the bytes.
The CAM and IEEE 1609.2 modules are those that pycrate ships. It has none for the BSM,
so the one below states the layout of J2735's core data.
"""

import contextlib
import random
import runpy
import sys
import tempfile

from pycrate_asn1c.asnproc import PycrateGenerator, compile_text, generate_modules
from pycrate_asn1dir import ITS_CAM_2, ITS_IEEE1609_2, ITS_r1318

J2735 = """
J2735 DEFINITIONS AUTOMATIC TAGS ::= BEGIN
Frame ::= SEQUENCE { kind INTEGER (0..32767), body OCTET STRING, ... }
Part ::= SEQUENCE { kind INTEGER (0..63), body OCTET STRING }
Bsm ::= SEQUENCE {
  core SEQUENCE {
    counter INTEGER (0..127), id OCTET STRING (SIZE(4)), millisecond INTEGER (0..65535),
    lat INTEGER (-900000000..900000001), lon INTEGER (-1799999999..1800000001),
    others BIT STRING (SIZE(172)) },
  partTwo SEQUENCE (SIZE(1..8)) OF Part OPTIONAL,
  regional SEQUENCE (SIZE(1..4)) OF Part OPTIONAL,
  ... }
Bsm2009 ::= SEQUENCE {
  kind ENUMERATED { reserved(0), other(1), bsm(2), ... }, blob OCTET STRING (SIZE(38)),
  extension OCTET STRING OPTIONAL }
END
"""

draw = random.Random(1)


def compiled():
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(sys.stderr):
        compile_text(J2735)
        generate_modules(PycrateGenerator, folder + "/j2735.py")
        return runpy.run_path(folder + "/j2735.py")["J2735"]


def filled(kind):
    """Return a random value of a type, with some of its optional parts."""
    if kind.TYPE == "SEQUENCE":
        names = [n for n in kind._root if n in kind._root_mand or draw.random() < 0.5]
        return {n: filled(kind._cont[n]) for n in names}
    if kind.TYPE == "SEQUENCE OF":
        return [filled(kind._cont) for _ in range(max(kind._const_sz.lb, 1))]
    if kind.TYPE == "CHOICE":
        name = draw.choice(kind._root)
        return name, filled(kind._cont[name])
    if kind.TYPE == "ENUMERATED":
        return draw.choice(kind._root)
    if kind.TYPE == "INTEGER":
        bounds = kind._const_val.root[0]
        return draw.randint(bounds.lb, bounds.ub)
    if kind.TYPE == "BOOLEAN":
        return True
    size = kind._const_sz.lb if kind._const_sz else draw.randint(1, 120)
    if kind.TYPE == "BIT STRING":
        return draw.getrandbits(size), size
    return draw.randbytes(size)


def unsecured(payload):
    return {"protocolVersion": 3, "content": ("unsecuredData", payload)}


def signed(payload):
    point = "x-only", draw.randbytes(32)
    content = {
        "hashId": "sha256",
        "tbsData": {"payload": {"data": unsecured(payload)}, "headerInfo": {"psid": 32}},
        "signer": ("digest", draw.randbytes(8)),
        "signature": ("ecdsaNistP256Signature", {"rSig": point, "sSig": draw.randbytes(32)}),
    }
    return {"protocolVersion": 3, "content": ("signedData", content)}


def show(kind, fields, data):
    print(kind, *fields, data.hex())


def show_wrapped(kind, fields, data):
    show(kind, fields, data)
    for wrap in unsecured, signed:
        encoded = ITS_IEEE1609_2.Ieee1609Dot2.Ieee1609Dot2Data.to_coer(wrap(data))
        show(f"{kind}-{wrap.__name__}", fields, encoded)


def show_bsms(j2735):
    bsm = filled(j2735.Bsm)
    core = bsm["core"]
    fields = int.from_bytes(core["id"], "big"), core["counter"], core["lat"], core["lon"]
    show_wrapped("bsm", fields, j2735.Frame.to_uper({"kind": 20, "body": j2735.Bsm.to_uper(bsm)}))
    place = b"".join(core[name].to_bytes(4, "big", signed=True) for name in ("lat", "lon"))
    blob = bytes([core["counter"]]) + core["id"] + draw.randbytes(2) + place + draw.randbytes(23)
    show("bsm2009", fields, j2735.Bsm2009.to_der(filled(j2735.Bsm2009) | {"kind": "bsm", "blob": blob}))


def show_cam(version, module):
    kind = module.CAM_PDU_Descriptions.CAM
    cam = filled(kind)
    cam["header"] |= {"protocolVersion": version, "messageID": 2}
    place = cam["cam"]["camParameters"]["basicContainer"]["referencePosition"]
    fields = cam["header"]["stationID"], -1, place["latitude"], place["longitude"]
    show_wrapped(f"cam{version}", fields, kind.to_uper(cam))


if __name__ == "__main__":
    module = compiled()
    for _ in range(int(sys.argv[1])):
        show_bsms(module)
        show_cam(1, ITS_r1318)
        show_cam(2, ITS_CAM_2)
