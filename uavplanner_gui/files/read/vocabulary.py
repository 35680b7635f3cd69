"""What column headings mean, in the main languages."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from uavplanner_gui.files.angles import plain_signs


class Role(Enum):
    LATITUDE = auto()
    LONGITUDE = auto()
    X = auto()  # east, in any unit
    Y = auto()
    LAT_LON = auto()  # both in one cell, in this order
    LON_LAT = auto()
    ZONE = auto()  # of UTM
    PEOPLE = auto()
    PERHAPS_PEOPLE = auto()
    RADIUS = auto()
    FLOOR = auto()  # a zone's lower limit, or its unit or reference
    EXPIRY = auto()
    MESH = auto()  # the code of a Japanese census cell
    NAME = auto()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: "Nüfus_2020" becomes "nufus 2020"."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"\d+|[^\W\d_]+|%", bare))


class Words:
    """Words to look for in a heading. Those of scripts that use no spaces are found anywhere in it."""

    def __init__(self, words: str) -> None:
        self.all = frozenset(map(fold, words.split()))
        self._unspaced = [word for word in self.all if word[0] >= "\u0e00"]

    def __contains__(self, heading: str) -> bool:
        """`heading` is folded."""
        return not self.all.isdisjoint(heading.split()) or any(word in heading for word in self._unspaced)

    def are_all_of(self, heading: str, but: frozenset[str] = frozenset()) -> bool:
        words = [word for word in heading.split() if word not in but and not word.isdigit()]
        return bool(words) and self.all.issuperset(words)


_LATITUDE = Words(
    "lat latitude latitudes lattitude latitud latitudine latdd breite breitengrad geobreite enlem "
    "breedtegraad breddegrad breddgrad "
    "szerokość šířka leveysaste lintang широта πλάτος العرض "
    "緯度 纬度 北緯 南緯 北纬 南纬 위도 북위 ละติจูด अक्षांश"
)
_LONGITUDE = Words(
    "lon lng long longitude longitudes longtitude longitud longitudine londd longdd länge laenge "
    "längengrad laengengrad geolänge boylam lengtegraad lengdegrad længdegrad längdgrad długość délka "
    "pituusaste bujur долгота довгота μήκος "
    "الطول 経度 经度 經度 東経 西経 東經 西經 东经 西经 경도 동경 ลองจิจูด देशांतर"
)
_X = Words(
    "x e east easting eastings xcoord coordx utmx rechtswert ostwert ost este west oeste ouest doğu "
    "x座標 x坐标"
)
_Y = Words(
    "y n north northing northings ycoord coordy utmy hochwert nordwert nord norte south sur sul kuzey "
    "y座標 y坐标"
)
_AXIS_FILLERS = Words(
    "m meter meters metre metres coord coords coordinate coordinates coordenada coordonnée koordinate "
    "koordinat koordinatı koord point pos position centre center centroid geo gps utm wgs etrs epsg "
    "lambert l lv gk deg dd local mp km ft feet gcs ref s w o"
).all
_GLUED_FILLER = "(?:" + "|".join(word for word in sorted(_AXIS_FILLERS) if len(word) > 2) + ")"
_GLUED_AXIS = re.compile(rf"{_GLUED_FILLER}{{0,3}}([xy]){_GLUED_FILLER}{{0,3}}(?: \d+)?")  # XGCSWGS84, REFX
_GLUED_SIDE = re.compile(r"\b(lat(?:itude?)?(?=[ns]\b)|long?(?:itude?)?(?=[wo]\b))", re.I)
_ZONE = Words("zone zona huso fuso fuseau dilim")
_PEOPLE = Words(
    "people persons pax population pop popn totpop poptot headcount evacuees residents inhabitants "
    "occupants occupancy individuals users affected inneed displaced idps refugees survivors sheltered "
    "ind inds indiv indv individus individuos indivíduos idp pdi pdis beneficiaries returnees migrants "
    "déplacés desplazados deslocados réfugiés refugiados albergados desabrigados pengungsi pers ppl "
    "einwohner einwohnerzahl ewz bevölkerung bevoelkerung personen personenzahl personenanzahl bewohner "
    "evakuierte habitants personnes évacués población pob pobtot personas habitantes evacuados damnificados "
    "população pessoas moradores popolazione persone abitanti residenti sfollati nüfus nüfusu kişi inwoners "
    "bevolking befolkning personer invånare asukkaita väestö ludność osób mieszkańców obyvatel penduduk jiwa "
    "население населения человек людей жителей населення осіб πληθυσμός άτομα السكان سكان الأشخاص "
    "人口 人数 人數 人員 避難者数 收容人 대피자 인구 인원 ประชากร जनसंख्या"
)
_COUNT = Words("count counts head heads anzahl")  # a head count alone, but not in "school count"
_COUNT_FILLERS = Words("total user person resident evacuee inhabitant occupant").all
_PERHAPS_PEOPLE = Words(
    "capacity kapazität capacité capacidad capacidade capacità capienza kapasite aforo вместимость 定員 "
    "total totale toplam gesamt weight quantity qty cantidad quantidade effectif aantal sayı количество "
    "person plazas cupo vagas posti plätze kapasitas pojemność 容量"
)
_HOUSEHOLDS = Words(
    "hh hhs household households family families ménages familles hogares familias viviendas haushalte "
    "famiglie hane kk домохозяйств семей أسر 世帯 户数 戶數 가구 세대"
)
_WHOLE = Words(
    "total tot all no nr nb num number of de n est estimated gesamt nombre numero 総数 总数 총"
).all
_LABELS = Words(
    "% id ids fid oid gid uid objectid osmid ref code codigo cod cve clave kod key pcode postcode zip "
    "zipcode plz cp cep ags fips geoid insee phone tel telephone telefon telefono fax year yr año ano "
    "année jahr month day date time timestamp version type class rank index percent pct density dens "
    "elevation elev altitude alt altitud altura height höhe rakım z accuracy precision length leng "
    "perimeter 番号 コード 電話 標高 郵便 电话 编号 代码 번호 코드 전화"
)
_NOT_A_COUNT = Words(
    "% id code key name type class rank density dens percent percentage pct share rate ratio per index "
    "growth change km sqkm ha age phone dichte anteil densité densidad densidade densità yoğunluğu "
    "плотность 密度 率 割合 밀도"
)
_RADIUS = Words(
    "radius radii rayon radio raio raggio yarıçap straal promień radie säde poloměr радиус 半径 半徑 반경 "
    "buffer bufferzone buff puffer pufferzone tampon umkreis schutzradius sperrradius"
)
_DIAMETER = Words("diameter diam durchmesser diamètre diámetro диаметр 直径 直徑 직경")
LENGTH_UNITS_M = {
    unit: metres
    for metres, units in {
        1.0: "m meter meters metre metres metros metri metern mtr mts м 米 メートル 미터",
        1000.0: "km kms kilometer kilometers kilometre kilometres kilómetros км 公里 千米",
        0.3048: "ft feet foot pies pieds fuß",
        0.9144: "yd yards",
        1852.0: "nm nmi nautical 海里",
        1609.344: "mi mile miles",
    }.items()
    for unit in Words(units).all
}
_RADIUS_FILLERS = Words(
    "cluster zone circle in en de of size dist distance safety exclusion restriction protection no fly nfz "
    "value val"
).all | set(LENGTH_UNITS_M)
_FLOOR = Words("lower lowerlimit floor untergrenze plancher")
_FLOOR_FILLERS = Words(
    "limit lim alt altitude height level vertical value val uom unit units ref reference code datum agl amsl"
).all | set(LENGTH_UNITS_M)
_EXPIRY = re.compile(
    r"expir(es|y|ation)( date)?|valid ?(to|until)|end ?date( ?time)?|gultig bis|date (de )?fin"
)
_MESH = re.compile(r"\bmesh|^key code$|" + fold("メッシュ"))
_ANGLE_PARTS = (
    Words("deg degs degree degrees d g grad grados graus gradi degrés derece град 度"),
    Words("min mins minute minutes minuten minutos minuti m dakika мин 分"),
    Words("sec secs second seconds secondes sek sekunden seg segundos secondi s saniye сек 秒"),
)
_NAME = Words(
    "name names nam nom nombre nome naam navn nazwa bezeichnung ad adı isim название 名称 名前 이름"
)
_TOTAL = Words(
    "total totals totale totaal grand subtotal sum summe gesamt insgesamt gesamtsumme suma somme toplam "
    "genel razem итого всего 合計 総計 計 合计 总计 합계"
)
_MULTIPLES = Words(
    "thousand thousands million millions tsd tausend milliers millares miles milhares migliaia "
    "millones ribu тыс 千人 万人 천명"
)
_PAIRS = {
    Role.LAT_LON: re.compile(r"\b(lat[a-z]* ?(lon|lng)|geo point 2 d)"),
    Role.LON_LAT: re.compile(r"\b(lon|lng)[a-z]* ?lat"),
}


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    if len(heading) > 120:  # prose
        return None
    return _role(fold(parted(heading))) or _role(fold(heading))


def pairing_key(heading: str) -> str:
    """What a coordinate's heading shares with its partner's: "origin" in "origin_lat"."""
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)).split()
    return " ".join(w for w in words if not any(w in axis for axis in (_LATITUDE, _LONGITUDE, _X, _Y)))


def angle_part(heading: str) -> int | None:
    """0, 1 or 2 for a heading that names just one of degrees, minutes and seconds."""
    heading = re.sub("[緯纬経經经]度|[위경]도", "", heading)  # whose second halves mean "degree"
    signs = plain_signs(heading).replace("''", '"')
    named = [i for i, words in enumerate(_ANGLE_PARTS) if fold(heading) in words or "°'\""[i] in signs]
    return named[0] if len(named) == 1 else None


def length_unit_m(heading: str) -> float | None:
    return next((LENGTH_UNITS_M[word] for word in fold(heading).split() if word in LENGTH_UNITS_M), None)


def names_diameter(heading: str) -> bool:
    return fold(heading) in _DIAMETER


def names_everyone(heading: str) -> bool:
    """Like "Total population 2020", and unlike "Female population"."""
    return _PEOPLE.are_all_of(fold(heading), but=_WHOLE | _COUNT.all)


def counts_nothing(heading: str) -> bool:
    """Like an id, a postcode, a year or a height: neither people nor a distance on the ground."""
    return fold(parted(heading)) in _LABELS or fold(heading) in ("no", "nr", "s no", "sl no")


def states_multiples(heading: str) -> bool:
    """Like "Population (thousands)"."""
    return fold(heading) in _MULTIPLES or bool(re.search(r"[(\[](?:in |x ?)?1?[',. ]?000s?[)\]]", heading))


def means_total(cell: str) -> bool:
    return len(cell) < 30 and _TOTAL.are_all_of(fold(cell))


def parted(heading: str) -> str:
    """With "headCount", "latitudeE7" and "LONGW" as two words."""
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[ºª]", " ", heading)
    return _GLUED_SIDE.sub(r"\1 ", heading)


def _role(heading: str) -> Role | None:
    for role, pattern in _PAIRS.items():
        if pattern.search(heading):
            return role
    if heading in _PEOPLE or re.fullmatch(r"tot p( \d+)?", heading):  # the second is Eurostat's
        return (
            None
            if heading in _NOT_A_COUNT
            else Role.PERHAPS_PEOPLE
            if heading in _HOUSEHOLDS
            else Role.PEOPLE
        )
    if (heading in _LATITUDE) != (heading in _LONGITUDE):
        return Role.LATITUDE if heading in _LATITUDE else Role.LONGITUDE
    for role, words, fillers in (
        (Role.X, _X, _AXIS_FILLERS),
        (Role.Y, _Y, _AXIS_FILLERS),
        (Role.ZONE, _ZONE, _AXIS_FILLERS),
        (Role.RADIUS, _RADIUS, _RADIUS_FILLERS),
        (Role.RADIUS, _DIAMETER, _RADIUS_FILLERS),
        (Role.FLOOR, _FLOOR, _FLOOR_FILLERS),
        (Role.PEOPLE, _COUNT, _COUNT_FILLERS),
    ):
        if words.are_all_of(heading, but=fillers):
            return role
    if glued := _GLUED_AXIS.fullmatch(heading):
        return Role.X if glued[1] == "x" else Role.Y
    if _EXPIRY.fullmatch(heading):
        return Role.EXPIRY
    if _MESH.search(heading):
        return Role.MESH
    if _PERHAPS_PEOPLE.are_all_of(heading, but=frozenset({"max", "maximum", "shelter", "evacuation"})):
        return Role.PERHAPS_PEOPLE
    return Role.NAME if heading in _NAME else None
