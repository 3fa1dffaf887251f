"""The words of addresses in several languages. In a group, the first word is the meaning and the rest stand for it."""

import re
import unicodedata

_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i", "'": "", "’": ""})


def folded(word: str) -> str:
    """Without case or accents, and with `ue` as `u`, so that `Müller`, `Mueller` and `MULLER` are equal."""
    letters = unicodedata.normalize("NFKD", word.casefold().translate(_LETTERS))
    return re.sub(r"([aou])e(?=\w)", r"\1", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def _words(text: str) -> frozenset[str]:
    return frozenset(map(folded, text.split()))


def _groups(text: str) -> list[list[str]]:
    return [[folded(word) for word in group.split()] for group in text.split(",")]


# `St` and `Dr` each have two meanings that no two streets differ by, so each is one group.
_TYPES = _groups(
    """street st str saint, road rd, avenue av ave avenida avda avd avinguda, lane ln, drive dr doctor doutor docteur,
    boulevard bd bld blvd bvd boul bv bulevar, place pl, square sq, court ct crt, terrace ter terr tce, highway hwy,
    parkway pkwy pky, crescent cres, close cl, circle cir, gardens gdns, grove gr, way wy, alley aly, trail trl, row,
    passage psg pass, parade pde, yard yd, mews, walk, buildings bldgs, embankment emb, rue r, rua r, chemin ch chem,
    impasse imp, route rte, quai, cours crs, calle c cl, carrer c, paseo pso, plaza pl plz pza, carretera ctra,
    carrera cra kr, camino cno, travessa tv trav, alameda al, estrada estr, rodovia rod, praça pça pc, largo lgo,
    via v, viale vle, piazza pza pzza, corso cso, vicolo, ulica ul, aleja al aleje, plac pl, náměstí nám, utca u,
    caddesi cad cd, sokak sok sk sokağı, jalan jl jln, phố, đường, улица ул ulitsa ul, переулок пер pereulok per,
    проспект пр прт просп пркт prospekt, проезд пр прд, бульвар бр бул бульв б, набережная наб, площадь пл, шоссе ш,
    тупик туп, аллея ал, линия лин, микрорайон мкр мкрн, вулиця вул, провулок пров"""
)
# Types that may be joined to the name, as in `Hauptstraße`. Only then may they be cut short, as in `Vuorik.`
_ENDINGS = _groups(
    """straße str st, gasse g, weg w wg, platz pl, allee, damm, ufer, straat str st, laan ln, plein pl, gracht gr, kade,
    katu k, tie t, kuja kj, polku p, ranta, tori, aukio, gatan g gt, gata g gt, gate gt, gade g, vägen v, vej v, vei v,
    veien v vn, gränd gr, torget"""
)
_QUALIFIERS = _groups(
    """north n, south s so, east e, west w, northeast ne, northwest nw, southeast se, southwest sw, upper upr,
    lower lwr, old, new, great gt, little, extension ext, back, obere ob oberer, untere unt unterer, alte alter,
    neue neuer, große gr großer, kleine kl kleiner, rechte, linke, itäinen it, läntinen länt, pohjoinen pohj,
    eteläinen et, vanha, iso, pieni, norra n, södra s, östra ö, västra v, gamla, lilla, stora, norte, sur, sul, nord,
    sud, est, ouest, vieux, petite, grande gde, большой большая большое б бол, малый малая малое м мал,
    новый новая нов, старый старая стар ст, верхний верхняя верх в, нижний нижняя ниж нижн н, средний средняя ср"""
)
_TITLES = _groups(
    """general gen gal gral, professor prof professeur profesor, senador sen, presidente pres président, coronel cel,
    marechal mal maréchal, engenheiro eng, capitão cap, padre pe, dona, dom, академика акад ак, маршала марш,
    генерала ген"""
)
_OTHER_SHORT_FORMS = _groups(
    """mount mt, fort ft, sainte ste, santa sta, santo sto, sankt st, faubourg fbg fg, market mkt, park pk, junior jr,
    princesse pcesse pcsse, prince pce, garden gdn, heights hts, expressway expy, freeway fwy, turnpike tpke,
    esplanade espl, crossing xing, junction jct,
    1 first первый первая, 2 second второй вторая, 3 third третий третья, 4 fourth четвёртый четвёртая, 5 fifth,
    6 sixth, 7 seventh, 8 eighth, 9 ninth, 10 tenth, 11 eleventh, 12 twelfth"""
)


def _meanings(groups: list[list[str]]) -> dict[str, tuple[str, ...]]:
    meanings: dict[str, tuple[str, ...]] = {}
    for group in groups:
        for word in group:
            meanings[word] = (*meanings.get(word, ()), group[0])
    return meanings


MEANINGS = _meanings([*_TYPES, *_QUALIFIERS, *_TITLES, *_OTHER_SHORT_FORMS, *_ENDINGS])
ENDING_MEANINGS = _meanings(_ENDINGS)
ENDINGS = tuple(sorted((group[0] for group in _ENDINGS), key=len, reverse=True))
STREET_TYPES = frozenset(group[0] for group in (*_TYPES, *_ENDINGS))
# Maps of some countries leave out their plain word for a street, though people write it.
PLAIN_STREET_TYPES = _words("ulica улица вулиця calle phố đường jalan")
QUALIFIERS = frozenset(group[0] for group in _QUALIFIERS)
TITLES = frozenset(group[0] for group in _TITLES)

# These are compared before accents are dropped, as `Lê` is a name.
PARTICLES = frozenset("de da do dos das del della di du des la le les the of имени им".split())  # noqa: SIM905
NUMBER_WORDS = _words("no nr n nro num numero number so д дом d dom буд house hausnummer вл влд владение")
NUMBER_SUFFIXES = _words("bis ter quater")
BUILDING_PARTS = {
    **dict.fromkeys(_words("к кор корп корпус korp korpus"), "к"),
    **dict.fromkeys(_words("с стр строен строение stroenie stroyeniye"), "с"),
    **dict.fromkeys(_words("соор сооружение"), "соор"),
    **dict.fromkeys(
        _words("building bldg bld block blk tower bâtiment bât haus gebäude bloco bloque bl torre edificio talo rak"),
        "building",
    ),
}
LATIN_BUILDING_PARTS = {"k": "к", "c": "с", "s": "с", "str": "с"}  # on a street with a Russian name
LETTER_WORDS = _words("лит литер литера")
FLAT_WORDS = _words(
    """flat apt apartment app appt appartement apto ap apartamento unit suite ste room rm office shop studio floor fl
    level door entrance stair staircase box dock gate bay whg wohnung top tür stiege stg etage stock og zimmer büro
    eingang aufgang porte escalier esc bureau piso puerta planta oficina depto dpto local sala andar loja conj casa
    interno int scala piano as asunto bst lgh lägenhet vån tr krs kerros rappu porras huone toimisto ovi lok m
    pmb digicode interphone prédio
    кв квартира оф офис пом помещение комн ком комната каб кабинет под подъезд эт этаж домофон код"""
)
ENTRANCE_WORDS = _words(
    "entrance stair staircase gate dock stiege stg eingang aufgang escalier esc scala rappu porras под подъезд"
)
FLOOR_WORDS = _words("floor fl etage stock og andar piso planta piano krs kerros vån tr этаж эт подъезд")
TOWN_WORDS = _words("г гор город пос посёлок село деревня місто пгт дер рп снт")
# A part of an address with one of these names a place within a town.
DISTRICT_WORDS = _words(
    """district neighbourhood neighborhood estate downtown campus mall centre center centro zentrum mitte altstadt
    innenstadt ot ortsteil stadtteil bezirk quartier arrondissement résidence barrio bairro colonia condomínio keskusta
    kaupunginosa dzielnica osiedle район рн мкр микрорайон метро м жк тц трц бц цао сао свао вао ювао юао юзао сзао"""
)
# A part of an address with one of these is a name or a note, and no town.
NOTE_WORDS = FLAT_WORDS | _words(
    """ltd limited llc inc plc co company corp gmbh ag kg oy oyj ab bv sa sarl sas ltda srl ооо ип зао оао ао attn
    mr mrs ms hotel hotelli cafe restaurant ravintola school reception house ring bell buzzer call leave code back rear
    front side ground basement yard courtyard left right upstairs downstairs please hof hinterhaus vorderhaus eg links
    rechts sisäpiha piha ovikoodi summeri katutaso fundos izq izquierda dcha derecha bajo rdc cedex двор вход
    gauche droite esq dto dir tel phone тел телефон доставить доставка"""
)
REGIONS = _words(
    """usa us uk gb united states kingdom america england scotland wales ireland canada australia finland suomi sweden
    sverige norway norge denmark danmark germany deutschland austria österreich switzerland schweiz suisse france
    belgium belgique belgië netherlands nederland spain españa portugal italy italia poland polska czechia estonia
    eesti russia russian federation россия рф российская федерация ukraine україна brazil brasil mexico argentina china
    japan india vietnam monaco alabama alaska arizona arkansas california colorado connecticut florida hawaii idaho
    illinois indiana iowa kentucky louisiana maine maryland massachusetts michigan minnesota mississippi missouri
    montana nebraska nevada ohio oregon pennsylvania tennessee texas utah vermont virginia wisconsin"""
)
