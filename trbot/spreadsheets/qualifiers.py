"""Words that say whose a column is, or what it is about, whatever else its header holds."""

from trbot.spreadsheets.terms import Terms

PAYER = Terms(
    """billing, bill, billed, bill to, invoice, invoicing, payer, payment, sold to, head office, registered,
    rechnungs*, rechnung, facturation, facture, facturación, factura, fiscal, fatturazione, faturamento, faturação,
    cobrança, factuur*, faktur*, płatnik*, laskutus*, számlázási, facturare, плательщик*, юридическ*, 账单, 发票, 請求,
    請求先"""
)
SENDER = Terms(
    """sender, senders, send, snd, shipper, consignor, ship from, shipped from, sent from, origin, orig, source, src,
    pickup, pick up, pu, collection, collect, return, returns, loading, depot, warehouse, hub, dc, seller, vendor,
    supplier, absender*, abs, versender*, abhol*, belade*, ladestelle, lager*, lieferant*, expéditeur, enlèvement,
    départ, ramassage, collecte, entrepôt, remitente, origen, recogida, recolección, retiro, almacén, bodega, mittente,
    origine, ritiro, partenza, magazzino, remetente, origem, coleta, recolha, afzender*, ophaal*, laad*, nadawc*,
    nadania, odesílatel*, lähettäjä*, nouto*, avsändar*, avsender*, afsender*, gönderici, gönderen, feladó, expeditor,
    pengirim, отправител*, отправлени*, погрузк*, забор*, склад*, откуда, 发货, 发件, 寄件, 取货, 取件, 提货, 起点,
    仓库, 始发, 發貨, 寄件人, 依頼主, 発送元, 集荷, 보내는"""
)
# Goods may come from one of these, or go to it.
OUTLET = Terms(
    """store, shop, restaurant, merchant, branch, outlet, kitchen, pharmacy, filiale, filial*, magasin, boutique,
    tienda, sucursal, negozio, loja, winkel, sklep*, myymälä*, магазин*, ресторан*, 门店, 商家, 店铺"""
)
RECIPIENT = Terms(
    """ship to, shipto, send to, deliver to, shipping, ship, shipment, delivery, deliver, dropoff, drop off, drop,
    destination, dest, dst, recipient, recipients, receiver, recv, rcv, consignee, unloading, empfänger*, empf,
    liefer*, lieferung, versand*, zustell*, entlade*, ziel*, warenempfänger, livraison, destinataire, arrivée,
    entrega, envío, destino, destinatario, destinatário, consignado, consegna, spedizione, destinazione, aflever*,
    bezorg*, verzend*, ontvanger*, dostaw*, odbiorc*, doručení, dodací, příjemce, toimitus*, vastaanottaja*,
    leverans*, leverings*, mottagar*, mottaker*, modtager*, teslimat, pengiriman, doručit, alıcı, címzett, szállítási,
    livrare, destinatar, penerima, доставк*, получател*, выгрузк*, разгрузк*, куда, 收货人, 收件人, 收货,
    收件, 送货, 配送, 终点, 目的地,
    收貨, お届け先, 届け先, 配送先, 받는분, 수취인, 배송"""
)
# Beside a place, these name its party. Beside a time, they name an end of its window.
FROM = Terms("from, start, von")
TO = Terms("to, end, nach")
# These say no more than that a column belongs to the order.
NEUTRAL = Terms(
    """customer, customers, cust, client, buyer, contact, stop, location, site, order, job, task, visit, point, geo,
    gps, kunden*, kunde, cliente, comprador, klant*, klient*, asiakka*, клиент*, 客户, 买家, 1, first, main, primary"""
)
LINKING = Terms("de, du, des, la, le, l, d, di, del, della, do, da, of, the, s")

# A time or a date with one of these lies behind the order, and asks nothing of the plan.
PAST = Terms(
    """created, creation, create, updated, update, modified, ordered, order date, order time, order datetime,
    date ordered, date of order, sale date, sold, placed, paid, payment, payments, purchase, purchased, invoice,
    invoiced, printed, imported, exported, submitted, booked, registered, reporting, timestamp, accept, accepted,
    issued, issue date, document date, emissão, emisión, added, last visit, last order, actual, birth, birthday, dob,
    erstell*, angelegt, geändert, bestelldatum, bestellzeit*, bestellt, auftragsdatum, belegdatum, bezahlt, zahlungs*,
    rechnungs*, kaufdatum, créé, création, date de commande, date commande, date de la commande, paiement, payé,
    creado, creación, fecha de pedido, fecha pedido, fecha del pedido, hora del pedido, fecha de venta, compra, pago,
    creato, creazione, data ordine, pagamento, criado, criação, data do pedido, aangemaakt, besteldatum, orderdatum,
    betaald, utworz*, data zamówienia, luotu, tilauspäivä, tilausaika, maksettu, skapad, создан*, оплат*, дата заказа,
    время заказа, 下单, 创建, 付款, 支付, 更新, 订单日期, 订单时间, 注文日, 受注日, 주문일"""
)
# Columns that are known to have no bearing on the plan.
UNRELATED = Terms(
    """email, e mail, mail, ip, web, url, website, phone, telephone, tel, mobile, fax, price, cost, amount, subtotal,
    value, tax, taxes, vat, discount, refund, refunded, fee, fees, balance, duties, tip, currency, sku, ean, upc,
    barcode, asin, id, floor, flat, apartment, apt, unit no, door code, zone, area, region, country, province,
    sequence, index, unnamed, total amount, grand total, order total, seq, rating, age, length, width, height, depth,
    distance, tare, volumetric, dimensional, days past, version, telefon*, handy, preis*, betrag, summe, wert, mwst,
    etage, stock, länge, breite, höhe, volumengewicht, tara, téléphone, prix, montant, tva, étage, teléfono, celular,
    correo, precio, importe, monto, valor, iva, piso, volumétrico, telefono, prezzo, importo, piano, preço, prijs,
    bedrag, cena, kwota, puhelin*, hinta, kerros, pris, телефон*, цена, сумма, стоимость, этаж, квартира, подъезд, 电话,
    手机, 金额, 单价, 价格, 邮箱, 楼层, 電話, 金額,
    provincia, bundesland, county, paese, país, pays"""
)
# A weight with one of these is not what the parcel weighs.
NOT_THE_WEIGHT = Terms(
    "limit, max, maximum, capacity, tare, volumetric, dimensional, dim, volumengewicht, volumétrico, volumétrique, 体积"
)
PER_ITEM = Terms(
    """unit, each, ea, per, apiece, item, piece, product, sku, variant, lineitem, stück*, einzel*, artikel*, pro, je,
    unitaire, unité, par, unitario, unidad, por, unitário, stuk*, jednostkow*, yksikkö*, styck*, единиц*, ед, шт,
    单件, 单重, 单个, 单位, 単重"""
)
IN_ALL = Terms(
    """total, tot, sum, extended, ext, line, order, shipment, consignment, gesamt*, summe, sendungs*, totale, totaal*,
    łączn*, całkowit*, celkov*, kokonais*, yhteensä, total*, toplam, общ*, итого, всего, 总, 合计, 總, 合計"""
)
# A count of these goes with the weight of them all, as on a consignment note.
PACKAGES = Terms(
    """parcels, parcel, packages, package, pkgs, colli, collo, colis, bultos, volumes, pakete, paketanzahl, packstücke,
    pacchi, paquetes, pakketten, paczek, kolli*, мест, места, 件数, 包裹, 個口"""
)

SECOND = Terms(
    """2, 2 nd, second, ii, alt, alternative, more, further, additional, afternoon, pm, zweite*, nachmittag*,
    après midi, segund*, tarde"""
)
THIRD = Terms("3, 3 rd, third, iii, dritte*")
FIRST = Terms("1, 1 st, first, morning, am, erste*, vormittag*, matin, primer*, mañana")
CLOSED = Terms(
    """closed, lunch, lunch break, break, unavailable, blackout, no delivery, not available, geschlossen, mittagspause,
    pause, sperrzeit*, fermé, déjeuner, cerrado, almuerzo, descanso, chiuso, pausa, pranzo, fechado, almoço, gesloten,
    pauze, zamknięte, przerwa, zavřeno, suljettu, lounastauko, tauko, stängt, stengt, lukket, закрыт*, перерыв*, обед*,
    午休, 休息, 休憩"""
)
WINDOW = Terms(
    """window, windows, tw, timewindow, slot, timeslot, zeitfenster*, fenster*, créneau, plage, ventana, franja,
    fascia, finestra, janela, tijdvenster*, venster*, okno, okna, aikaikkun*, tidsfönster*, окно, окна, интервал*,
    时间窗, 時間窓"""
)
TIME = Terms(
    """time, times, hour, hours, hr, hrs, clock, eta, appt, appointment, cutoff, sla, termin, rdv, cita, saati, zeit*,
    uhrzeit*, heure, heures, horaire, horaires, hora, horas, horario, horaria, tiempo, ora, orario, oraria, tijd*,
    godzin*, czas*, čas, aika, klo, tid, saat, врем*, час*, 时间, 时段, 時間, 時刻, 時間帯, 시간"""
)
# What may stand beside "from", "to" or "date" without changing what is meant.
SCHEDULING = Terms(
    """service, appointment, appt, arrival, arrive, requested, required, preferred, promised, desired, wanted,
    scheduled, schedule, planned, plan, planning, route, run, dispatch, business, receiving, available, availability,
    local, wunsch*, termin*, öffnungs*, annahme*, anliefer*, anlieferung, anlieferungs*, zustellung, tour*, plan*,
    geplant*, souhaité*, prévu*, tournée, passage, visita, servicio, atención, programad*, ruta, reparto, prevista,
    richiesta, agendad*, gewenste, желаем*, despacho, expedición, expedição, expédition, отгрузки, планов*, работы,
    приема, 预约, 期望, 计划, 要求, 送达, 服务, 营业, 指定, 希望, 配達"""
)
SPECIAL_HANDLING = Terms(
    """frozen, chilled, refrigerated, reefer, cold chain, temperature, hazardous, hazmat, dangerous, adr, tail lift,
    liftgate, two man, oversize, oversized, bulky, kühl*, tiefkühl*, gefahrgut, sperrgut, surgelé, frigo, refrigerado,
    congelado, температур*, 冷链, 冷藏, 冷冻"""
)
TOTALS = Terms(
    """total, totals, grand total, subtotal, sum, summe, gesamt, gesamtsumme, totale, totaal, razem, suma, celkem,
    yhteensä, summa, totalt, итого, всего, 合计, 总计, 小计"""
)
