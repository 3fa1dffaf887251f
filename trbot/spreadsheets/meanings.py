"""What the words in a cell mean: yes or no, a priority, who must deliver."""

from trbot.errors import InputError
from trbot.spreadsheets.cells import Cell, is_empty, plain, quoted
from trbot.spreadsheets.numbers import is_number, parse_number
from trbot.spreadsheets.terms import Terms, tokens

_TICKS = ("✓", "✔", "☑", "✅", "√", "+", "○")
_YES = Terms(
    """1, true, t, yes, y, x, on, required, needed, mandatory, ja, j, wahr, erforderlich, oui, o, vrai, requis, requise,
    obligatoire, sí, s, verdadero, requerida, vero, richiesta, sim, waar, tak, ano, kyllä, k, tosi, evet, да, истина,
    требуется, 是, 需要, 要, 有, はい, 예"""
)
_NO = Terms(
    """0, false, f, no, n, off, not required, not needed, optional, no signature, no signature required, waived,
    service default, nein, falsch, nicht erforderlich, keine, non, faux, falso, não, nee, onwaar, nie, ne, ei, e, nej,
    nei, hayır, нет, ложь, не требуется, 否, 不需要, 不要, いいえ, 아니오"""
)
NEGATION = Terms(
    """no, not, non, never, without, don t, dont, waived, nicht, kein*, ohne, pas, sans, sin, senza, não, sem, geen,
    niet, zonder, nie, bez, ei, ilman, inte, ej, utan, не, без, 不, 无需, 未, 免, なし"""
)
# What a driver must see to.
IN_PERSON = Terms(
    """signature, signed for, sign for, must sign, adult, age check, age verification, id check, check id, id required,
    driver only, unterschrift*, altersprüfung, eigenhändig, nur fahrer, main propre, requiere firma, firma requerida,
    con firma, firma richiesta, assinatura, handtekening, podpis*, allekirjoitu*, kuittaus, underskrift, подпис*,
    本人签收, 签名, 签字"""
)
_WAIVER = Terms("waive*, release*, optional, exempt*, verzicht*, dispense*, exent*, isent*, facultati*, opcional")
_EITHER_ANSWER = Terms("yes no, yes or no, oui non, sí no, sim não, tak nie, kyllä ei, 是否")
_ROBOT = Terms("robot*, robô, робот*, 机器人")
_KINDS_OF_SIGNATURE = Terms("direct, indirect, 16, 18, 21")
_CARRIERS = {
    "driver": Terms(
        """driver, driver only, only driver, by driver, human, person, by hand, no robot, fahrer, nur fahrer,
        chauffeur, livreur, conductor, repartidor, autista, motorista, kierowca, kuljettaja, förare, водитель, 司机,
        人工"""
    ),
    "robot": Terms("robot, robot only, only robot, by robot, roboter, nur roboter, robô, robotti, робот, 机器人"),
    "any": Terms(
        """any, either, both, driver or robot, robot or driver, egal, beide, indifférent, cualquiera, ambos, entrambi,
        любой, 均可, 不限"""
    ),
}
_PRIORITIES = {
    2: Terms(
        """critical, c, max, urgent, very high, highest, top, emergency, asap, stat, kritisch, dringend, sehr hoch,
        critique, urgente, crítica, crítico, muy alta, spoed, pilne, pilny, kiireellinen, срочно, срочный,
        критический, 紧急, 加急"""
    ),
    1: Terms(
        """high, h, hi, important, priority, express, rush, vip, hoch, wichtig, eilig, haute, haut, élevée, alta, alto,
        hoog, wysoki, vysoká, korkea, hög, høy, høj, yüksek, высокий, высокая, важный, 高, 重要"""
    ),
    0: Terms(
        """normal, medium, middle, m, med, mid, standard, regular, default, routine, mittel, moyenne, moyen, normale,
        media, medio, normaal, gemiddeld, normalny, średni, normaali, keskitaso, orta, обычный, средний, нормальный,
        中, 普通, 一般"""
    ),
    -1: Terms(
        """low, l, lo, min, economy, niedrig, gering, basse, bas, faible, baja, bajo, bassa, baixa, laag, niski, nízká,
        matala, låg, lav, düşük, низкий, низкая, 低"""
    ),
    -2: Terms("very low, lowest, sehr niedrig, muy baja"),
}


def yes_or_no(cell: Cell) -> bool | None:
    """True for a yes, False for a no or an empty cell, and None for anything else."""
    if is_empty(cell):
        return False
    text = tokens(plain(cell).removesuffix(".0"))
    return True if plain(cell) in _TICKS or _YES.match(text) else False if _NO.match(text) else None


def parse_yes_no(cell: Cell) -> bool:
    """Whether the cell says yes. An empty one says no."""
    if (answer := yes_or_no(cell)) is None:
        raise InputError(f"{quoted(cell)} is neither yes nor no. Write one of the two.")
    return answer


def waives_a_person(header: str) -> bool:
    """Whether a yes under this header means that no signature is needed, as under "Signature waived"."""
    text = _EITHER_ANSWER.removed_from(tokens(header))
    return (NEGATION.occur_in(text) or _WAIVER.occur_in(text)) and not _ROBOT.occur_in(text)


def parse_in_person(cell: Cell, header: str = "") -> bool:
    """Whether a cell under a header such as "Signature" asks for one: "yes", "Adult" and "18+" do."""
    text = tokens(cell)
    if waives_a_person(header) and (waived := yes_or_no(cell)) is not None and len(text) <= 1:
        return not waived and not is_empty(cell) and not _WAIVER.occur_in(text)
    if yes_or_no(cell) is None and (IN_PERSON.occur_in(text) or _KINDS_OF_SIGNATURE.occur_in(text[:1])):
        return not NEGATION.occur_in(text)
    return parse_yes_no(cell)


def parse_carrier(cell: Cell) -> str:
    """Who may deliver: "driver", "robot" or "any"."""
    for carrier, terms in _CARRIERS.items():
        if terms.match(tokens(cell)) or (carrier == "any" and is_empty(cell)):
            return carrier
    raise InputError(f"{quoted(cell)} does not say who delivers. Write driver, robot or any.")


def parse_priority(cell: Cell) -> int:
    """A whole number as it stands, or a word's rank: low is -1, normal 0, high or yes 1, and urgent 2."""
    if is_number(cell) and (number := parse_number(cell, ".")).is_integer():
        return int(number)
    text = tuple(word for word in tokens(cell) if not word.isdigit())
    for form in (text, tuple(word for word in text if not word.startswith("priorit"))):
        for priority, terms in _PRIORITIES.items():
            if terms.match(form):
                return priority
    if (answer := yes_or_no(cell)) is None:
        raise InputError(f"{quoted(cell)} is not a priority. Write low, normal, high, urgent or a whole number.")
    return int(answer)
