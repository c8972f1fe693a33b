"""Headers, dates and cell words in other languages, and the user's own words."""

import unicodedata
from collections import defaultdict
from datetime import datetime

import pytest

from quayplan import resources
from quayplan.core.files.home import home
from quayplan.core.reading.cells.glossary import USER_FILE, fresh_glossary
from quayplan.core.reading.cells.values import parse_moment
from schedule_forms import HEADER, HERON, TERN, causes, counts, doubts, read_lines, vessels

PLAIN = (f"{HEADER},Voyage", f"{HERON},H1", f"{TERN},T1")
HEADERS = [
    "Buque,Atraque,Fecha de atraque,Fecha de desatraque,Descarga,Carga,Viaje",
    "Nombre del buque,Muelle,Llegada prevista,Salida prevista,Contenedores descarga,Cont. carga,Nº escala",
    "Nave,Sitio,Arribo estimado,Zarpe estimado,Importación (cont.),Exportación (cont.),Nro. viaje",
    "Motonave,Puesto de atraque,Inicio atraque,Fin atraque,Movs. descarga,Movs. embarque,Recalada",
    "Nom del vaixell,Moll,Data d'arribada,Data de sortida,Descàrrega (contenidors),Càrrega,Viatge",
    "VAIXELLNOM,MOLLCODI,ETA,ETD,Importació,Exportació,ESCALANUM",
    "Nome do navio,Berço,Atracação prevista,Desatracação prevista,Qtd. descarga,Qtd. embarque,Nº da viagem",
    "NomeNavio,Cais,PrevisaoChegada,PrevisaoSaida,Desembarque,Carregamento,Viagem",
    "Embarcação,Berço de atracação,Data/Hora Atracação,Data/Hora Desatracação,Importação,Exportação,Escala",
    "Nom du navire,Poste à quai,Accostage prévu,Appareillage prévu,Déchargement,Chargement,N° d'escale",
    "Navire,N° poste,Arrivée à quai,Départ du quai,Conteneurs à débarquer,Conteneurs à embarquer,Escale",
    "Navire,Quai,Date d'arrivée,Date de départ,Nb conteneurs import,Nb conteneurs export,Voyage",
    "中文船名,泊位号,预计靠泊时间,预计离泊时间,卸船箱量,装船箱量,进口航次",
    "船舶名称,靠泊泊位,抵港时间,离港时间,进口箱量,出口箱量,航次号",
    "船名,船席,預定靠泊時間,預定離泊時間,卸櫃數量,裝櫃數量,航次",
    "船名 Vessel,泊位 Berth,靠泊 ETB,离泊 ETD,卸 DISCH,装 LOAD,航次 VOY",
    "英文船名,码头,预靠时间,预离时间,卸(箱),装(箱),航次",
    "本船名,バース,着岸予定日時,離岸予定日時,揚げ本数,積み本数,航海番号",
    "船名,岸壁,入港予定,出港予定,揚(本),積(本),次航",
    "船舶名,ﾊﾞｰｽ番号,接岸時刻,離岸時刻,輸入コンテナ数,輸出コンテナ数,Voy No",
    "Tên tàu,Cầu bến,Thời gian cập cầu,Thời gian rời cầu,Sản lượng dỡ,Sản lượng xếp,Số chuyến",
    "Tàu,Cầu,Dự kiến đến,Dự kiến rời,Nhập,Xuất,Chuyến",
    "Tên tàu,Bến,Ngày giờ cập,Ngày giờ rời,Dỡ (cont),Xếp (cont),Chuyến",
    "Nama Kapal,Dermaga,Rencana Sandar,Rencana Berangkat,Bongkar,Muat,No. Voyage",
    "Kapal,Tambatan,Waktu Tiba,Waktu Keberangkatan,Jumlah Bongkar (Box),Jumlah Muat (Box),Voyage",
]


def without_accents(text):
    letters = unicodedata.normalize("NFD", text.replace("đ", "d"))
    return unicodedata.normalize("NFC", "".join(c for c in letters if not "\u0300" <= c <= "\u036f"))


@pytest.mark.parametrize("header", HEADERS)
def test_headers_however_they_are_typed(header):
    expected = read_lines(*PLAIN).schedule
    decomposed = unicodedata.normalize("NFD", header)
    for typed in (header, header.upper(), without_accents(header), header.replace(" ", "_"), decomposed):
        reading = read_lines(typed, *PLAIN[1:])
        assert (reading.schedule, doubts(reading)) == (expected, ""), typed
    backwards = (",".join(reversed(line.split(","))) for line in (header, *PLAIN[1:]))
    assert read_lines(*backwards).schedule == expected


@pytest.mark.parametrize(
    "names",
    [
        "Fecha llegada,Hora llegada,Fecha salida,Hora salida",
        "Data atracação,Hora,Data saída,Hora",
        "Date Accostage,Heure Accostage,Date Appareillage,Heure Appareillage",
        "靠泊日期,靠泊时间,离泊日期,离泊时间",
        "入港日,入港時刻,出港日,出港時刻",
        "Ngày cập,Giờ cập,Ngày rời,Giờ rời",
        "Tanggal Sandar,Jam Sandar,Tgl Berangkat,Jam Berangkat",
    ],
)
def test_dates_and_times_in_separate_columns(names):
    reading = read_lines(
        f"Vessel,Berth,{names},Import,Export", "Heron,A,29/06/2026,07h30,30/06/2026,14:00,100,200"
    )
    assert reading.schedule == read_lines(HEADER, HERON).schedule


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Salida puerto anterior", "2026-06-30 01:00"),
        ("Date Sortie Mouillage", "2026-06-29 09:00"),
        ("Nbr Remorque Accostage", "2"),
        ("Tirant Eau Entrée Avant", "11.5"),
        ("Chegada na barra", "2026-06-29 01:00"),
        ("Tipo de carga", "Contenedores"),
        ("Carga", "Contêineres"),
        ("Puerto de descarga", "3"),
        ("截关时间", "2026-06-28 12:00"),
        ("装货港", "12"),
        ("前港出港日時", "2026-06-29 09:00"),
        ("Hãng tàu", "QUILL"),
        ("Jenis Kapal", "Feeder"),
    ],
)
@pytest.mark.parametrize("header", [HEADERS[0], HEADERS[12], PLAIN[0]])
def test_look_alikes_change_nothing(header, name, value):
    reading = read_lines(f"{name},{header}", *(f"{value},{line}" for line in PLAIN[1:]))
    assert reading.schedule == read_lines(*PLAIN).schedule


@pytest.mark.parametrize(
    "text",
    [
        "15 de agosto de 2026 17:05",
        "sábado, 15/08/2026 a las 17:05",
        "15-Ago-26 5:05 p. m.",
        "15/08/2026 às 17h05",
        "sam. 15 août 2026 à 17 h 05",
        "15 d'agost de 2026, 17:05 h",
        "2026年8月15日 17时05分",
        "2026年08月15日(土) 午後5時5分",
        "2026/8/15 下午 05:05:00",
        "ngày 15 tháng 8 năm 2026 17g05",
        "Sabtu, 15 Agustus 2026 pukul 17.05 WIB",
    ],
)
def test_dates_in_words(text):
    assert parse_moment(text) == datetime(2026, 8, 15, 17, 5)


def test_the_language_settles_dates_that_could_be_read_both_ways():
    row = "Heron,A,03/04/2026 07:30,03/04/2026 19:00,1,2,H1"
    reading = read_lines(HEADERS[0], row)
    assert reading.schedule.calls[0].arrival.month == 4 and "day/month/year" in doubts(reading)
    assert read_lines(PLAIN[0], row).obstacle


@pytest.mark.parametrize(
    ("name", "word"), [("Estado", "ANULADA"), ("État", "Annulé"), ("状态", "取消"), ("Ket", "Batal")]
)
def test_cancellations(name, word):
    reading = read_lines(f"{HEADER},{name}", f"{HERON},{word}", f"{TERN},")
    assert vessels(reading) == ["Tern"] and "cancelled" in causes(reading)[2]


@pytest.mark.parametrize("caption", ["合计", "Tổng cộng", "Totales"])
def test_a_row_of_totals_is_no_call(caption):
    assert not causes(read_lines(HEADER, HERON, f"{caption},,,,100,200", TERN))


def write_own_words(content):
    home().mkdir(parents=True, exist_ok=True)
    (home() / USER_FILE).write_bytes(content)


def test_the_user_can_add_words_without_a_restart():
    lines = ("Schip,Ligplaats,Aankomst gepland,Vertrek gepland,Lossen,본선적재", HERON)
    assert read_lines(*lines).obstacle
    words = "vessel: Schip\nberth: Ligplaats\narrival: Aankomst\ndeparture: Vertrek # ETD\n\n"
    write_own_words(f"{words}Discharge: lossen\nload: Laden, 본선 적재".encode("utf-8-sig"))
    reading = read_lines(*lines)
    assert counts(reading) == [(100, 200, 0)] and not reading.needs_attention


@pytest.mark.parametrize(
    ("content", "said"), [(b"berth: Platz\nboat: Schiff", "line 2: “boat”"), (b"load: \xc0\xfb", "as UTF-8")]
)
def test_a_fault_in_the_users_words_is_named_and_stops_nothing(content, said):
    write_own_words(content)
    reading = read_lines(HEADER, HERON)
    assert vessels(reading) == ["Heron"] and USER_FILE in doubts(reading) and said in doubts(reading)


def test_a_word_means_the_same_in_every_list():
    assert not fresh_glossary().faults
    meanings = defaultdict(set)
    for path in (resources.FOLDER / "header-words").glob("*.txt"):
        for line in path.read_text(encoding="utf-8").splitlines()[2:]:
            meaning, _colon, words = line.partition(": ")
            for word in words.split(", "):
                meanings[word] |= {meaning} - {"filler"}
    assert {word: found for word, found in meanings.items() if len(found) > 1} == {}
