"""What a status or a type of job says about whether a row is a delivery that is still to be made."""

from typing import Literal

from trbot.spreadsheets.cells import Cell
from trbot.spreadsheets.meanings import NEGATION
from trbot.spreadsheets.terms import Terms, tokens

OrderProgress = Literal["open", "done", "cancelled", "unclear"]
JobType = Literal["delivery", "pickup", "depot"]

_OPEN = Terms(
    """open, new, pending, ready, confirmed, accepted, approved, active, processing, in process, in progress,
    scheduled, planned, unplanned, unscheduled, assigned, unassigned, created, booked, placed, ordered, queued,
    packed, picked, picking, prepared, preparing, released, paid, ok, to do, to deliver, to ship, unfulfilled,
    unshipped, undelivered, not delivered, not shipped, not started, awaiting shipment, awaiting delivery,
    awaiting dispatch, awaiting fulfillment, ready to ship, ready for delivery, ready for dispatch, partial,
    partially fulfilled, offen, neu, bereit, bestätigt, geplant, in bearbeitung, versandbereit, kommissioniert,
    freigegeben, bezahlt, ouvert, ouverte, nouveau, nouvelle, en cours, à livrer, prêt, prête, confirmé, confirmée,
    validé, validée, planifié, en préparation, payé, payée, abierto, nuevo, pendiente, listo, confirmado, programado,
    en proceso, procesando, en preparación, por entregar, pagado, en almacén, activo, aperto, nuovo, pronto,
    confermato, da consegnare, in lavorazione, pagato, aberto, em aberto, en cours de préparation, paiement accepté,
    új, nou, hazırlanıyor, novo, pendente, agendado, pago, nieuw, gepland, bevestigd, in behandeling, betaald, nowe,
    nowy, otwarte, w realizacji, nová, avoin, uusi, vahvistettu, käsittelyssä, maksettu, öppen, ny, yeni, новый,
    новая, создан, открыт, принят, подтвержден, в работе, собран, готов, оплачен, к доставке, 待配送,
    待发货, 待派送, 未配送, 未发货,
    新建, 已确认, 已付款, 已支付, 待处理, 买家已付款 等待卖家发货, 等待卖家发货, 未発送, 発送待ち"""
)
_DONE = Terms(
    """delivered, completed, complete, done, fulfilled, finished, closed, archived, geliefert, zugestellt,
    ausgeliefert, erledigt, abgeschlossen, fertiggestellt, livré, livrée, terminé, terminée, entregado, entregada,
    completado, finalizado, consegnato, consegnata, completato, evaso, entregue, concluído, bezorgd, geleverd,
    afgeleverd, afgerond, voltooid, dostarczone, dostarczono, zrealizowane, doručeno, toimitettu, levererad,
    kézbesítve, livrat, levert, leveret, teslim edildi, доставлен, доставлено, выполнен, выполнено, завершен, 已送达,
    已签收, 已完成, 交易成功, 配達完了, 完了, 배송완료"""
)
_CANCELLED = Terms(
    """cancel*, cxl, void, voided, refunded, returned, rejected, declined, deleted, trash, expired, storn*, abgesagt,
    erstattet, rückerstattet, abgelehnt, annul*, remboursé, remboursée, anul*, reembolsado, rechazado, devuelto,
    rimborsato, devolvido, geannuleerd, terugbetaald, zrušen*, peruttu, peruutettu, makulerad, avbruten, avbokad,
    kansellert, iptal, törölve, lemondva, batal, dibatalkan, отмен*, отказ, аннулирован*, скасован*, 取消, 已退款,
    交易关闭, 作废, キャンセル, 취소"""
)
_PARTLY = Terms(
    "partially, partial, partly, request, requested, teilweise, partiellement, parcialmente, частично, 部分"
)
_UNCLEAR = Terms(
    """hold, on hold, draft, failed, unpaid, blocked, postponed, suspended, fraud, gesperrt, entwurf, fehlgeschlagen,
    brouillon, échoué, fallido, borrador, sospeso, отложен, 未付款, 待付款"""
)
_JOB_TYPES: dict[JobType, Terms] = {
    "pickup": Terms(
        """pickup, pick up, pickups, collection, collect, return, returns, takeaway, abhol*, selbstabhol*, retoure,
        rückholung, enlèvement, ramassage, ramasse, collecte, retrait, retour, reprise, recogida, recolección, recojo,
        retiro, devolución, ritiro, reso, coleta, recolha, retirada, devolução, ophalen, afhalen, odbiór, zwrot, svoz,
        nouto, palautus, hämtning, upphämtning, retur, henting, afhentning, iade, забор, возврат, самовывоз, 取件, 取货,
        揽收, 揽件, 退货, 自提, 集荷"""
    ),
    "delivery": Terms(
        """delivery, deliver, deliveries, dropoff, drop off, drop, customer, liefer*, zustell*, auslieferung,
        livraison, entrega, reparto, despacho, consegna, levering, bezorg*, dostawa, doručení, toimitus, jakelu,
        leverans, teslimat, доставка, 配送, 派送, 送货, 派件, 配達"""
    ),
    "depot": Terms(
        """depot, warehouse, hub, dc, distribution centre, distribution center, start, lager, zentrallager, entrepôt,
        depósito, almacén, bodega, magazzino, armazém, magazijn, magazyn, varasto, varikko, склад, депо, 仓库,
        配送中心"""
    ),
}
_JOB_CODES: dict[str, JobType] = {"p": "pickup", "pu": "pickup", "d": "delivery", "del": "delivery"}


def progress_of(cell: Cell) -> OrderProgress | None:
    """What a status says, or None if it is not known. "unclear" is one such as "On hold"."""
    text = tokens(cell)
    text = (
        text[1:] if text[:1] == ("wc",) or (text[1:] and text[0].isdigit()) else text
    )  # "wc-completed", "3 Delivered"
    if _OPEN.match(text):
        return "open"
    if _DONE.match(text):
        return "done"
    if _CANCELLED.occur_in(text) and len(text) <= 4:
        return None if NEGATION.occur_in(text) or _PARTLY.occur_in(text) else "cancelled"
    return "unclear" if _UNCLEAR.match(text) else None


def job_type_of(cell: Cell, *, codes: bool = False) -> JobType | None:
    """What kind of call a cell names, or None if none or two. With `codes`, P and D count as well."""
    text = tokens(cell)
    if _JOB_TYPES["depot"].match(tuple(word for word in text if not word.isdigit())):
        return "depot"
    named = [kind for kind in _JOB_CODES.values() if _JOB_TYPES[kind].occur_in(text) and len(text) <= 5]
    if len(set(named)) == 1:
        return named[0]
    return _JOB_CODES.get("".join(text)) if codes else None
