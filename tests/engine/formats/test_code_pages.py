import pytest

from engine.formats.reading import Report
from engine.formats.source import decode

NAMES = {
    "cp1250": "Łódź Plzeň Gdańsk Wrocław Poznań Białystok Přerov Třebíč Děčín Budějovice Iaşi Kraków",
    "cp1254": "İzmir İstanbul Muğla Şanlıurfa Eskişehir Aydın Diyarbakır Elazığ Çanakkale",
    "cp1252": "Zürich São Besançon Logroño Genève Tromsø Bodø Århus Forlì Cefalù Angoulême Nîmes Gießen"
    " Þórshöfn Ísafjörður Næstved Guimarães Évry Køge 50°30 £5 Mahón Liège Jyväskylä Sète Hjørring",
}


def decoded(text, page):
    return decode(text.encode(page), None, report := Report()), report.doubts


@pytest.mark.parametrize(("page", "name"), [(p, n) for p in NAMES for n in NAMES[p].split()])
def test_one_name_is_enough(page, name):
    assert decoded(f"name,x\n{name},1", page)[0] == f"name,x\n{name},1"


@pytest.mark.parametrize("page", NAMES)
def test_many_names_leave_no_doubt(page):
    assert decoded(NAMES[page], page) == (NAMES[page], [])


def test_a_name_that_reads_well_in_two_code_pages_is_a_doubt():
    assert decoded("Genève", "cp1252")[1]


def test_another_script():
    text = "Москва Казань Самара Новосибирск Екатеринбург"
    assert decoded(text, "cp1251")[0] == text
