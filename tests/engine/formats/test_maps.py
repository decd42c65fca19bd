import json
import zipfile

import pytest

from engine import InputError, load, parse
from engine.formats.containers.documents.sheets import document_sheets
from engine.formats.containers.maps.sheets import is_xml, xml_sheets
from engine.formats.reading import Form

HEADER = ["name", "latitude", "longitude"]
POINT = {"type": "Point", "coordinates": [8.5, 50.5]}
LINE = {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}
PLACEMARK = (
    "<Placemark><name>{}</name><Point><coordinates> {}, 50.5,0 </coordinates></Point></Placemark>"
)
KML = f"<kml><Folder>{PLACEMARK.format('Łódź', 8.5)}{PLACEMARK.format('B', 9)}</Folder></kml>"


def geojson(document):
    (make,) = document_sheets(json.loads(json.dumps(document), parse_int=float)).values()
    return make()


def features(*shapes):
    members = [{"type": "Feature", "properties": None, "geometry": shape} for shape in shapes]
    return {"type": "FeatureCollection", "features": members}


def test_every_kind_of_geojson_point():
    many = {"type": "MultiPoint", "coordinates": [[1, 2, 99]]}
    collection = {"type": "GeometryCollection", "geometries": [POINT, many]}
    for document in (features(POINT, many), features(collection), collection, [POINT, many]):
        sheet = geojson(document)
        assert sheet.rows == [HEADER, ["1", 50.5, 8.5], ["2", 2, 1]]
        assert (sheet.form, sheet.report.doubts) == (Form.LATLON, [])


def test_other_shapes_are_left_out_with_a_doubt():
    sheet = geojson(features(POINT, LINE, None))
    assert len(sheet.rows) == 2
    assert "1 LineString, 1 without a position" in sheet.report.doubts[0]
    assert "corners" in geojson(LINE).report.doubts[0]


def test_a_projected_system_is_not_degrees():
    def within(system, place):
        crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:{system}"}}
        return geojson(features(POINT | {"coordinates": place}) | {"crs": crs})

    assert within("EPSG::27700", [530000, 180000]).rows == [
        ["name", "x", "y"],
        ["1", 530000, 180000],
    ]
    for system in ("OGC:1.3:CRS84", "EPSG::4326"):
        assert (within(system, [1, 2]).rows[0], within(system, [1, 2]).report.doubts) == (
            HEADER,
            [],
        )


def test_gpx_gives_waypoints_before_routes_and_tracks():
    sheets = xml_sheets(
        '<gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk><rte><rtept lat="3" lon="4"/></rte>'
        '<wpt lon="8.250" lat="50.5"><name>A</name></wpt></gpx>'
    )
    assert list(sheets) == ["waypoints", "route 1", "track 1"]
    assert sheets["waypoints"]().rows == [HEADER, ["A", 50.5, 8.25]]


def test_kml_plain_zipped_and_in_a_declared_code_page(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.writestr("doc.kml", KML)
    (tmp_path / "a.kml").write_bytes(
        f'<?xml version="1.0" encoding="ISO-8859-2"?>{KML}'.encode("latin2")
    )
    for problem in (parse(KML), load(tmp_path / "a.kmz"), load(tmp_path / "a.kml")):
        assert (problem.labels, problem.coordinates[0].tolist()) == (("Łódź", "B"), [50.5, 8.5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>', "entities are not expanded"),
        ("<graph><edge cost='1'/></graph>", "XML of the kind <graph>"),
        ("<gpx>\n<wpt></gpx>", "Line 2, column 8: the XML is broken"),
        ("<gpx/>", "no waypoints"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_header_in_angle_brackets_is_not_xml():
    assert not is_xml("<name>,<x>,<y>\nA,0,0")
