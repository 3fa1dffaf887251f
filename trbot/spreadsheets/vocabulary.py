"""What planners call each column, in English, Chinese and the main European languages.

Case, accents, spaces and punctuation do not count. Each role has up to three lists:
`names` are whole headers, `keywords` may stand anywhere in one, and `hints` count only if the cells fit the role.
Words that name the party, such as "shipping", need not be listed: see `qualifiers`.
"""

VOCABULARY = {
    "id": {
        "names": """id, order, order id, order no, order nr, order number, order #, order ref, order reference, ref,
            reference, parcel id, shipment id, delivery id, job id, tracking number, auftrag, auftragsnummer,
            auftragsnr, bestellnummer, bestellung, sendungsnummer, commande, n commande, no commande,
            numéro de commande, pedido, n pedido, no pedido, número de pedido, número do pedido, referencia, ordine,
            numero ordine, encomenda, ordernummer, bestelling, zamówienie, nr zamówienia, objednávka, tilaus,
            tilausnumero, tilausnro, ordrenr, číslo objednávky, rendelés, comandă, tunnus, ordre, ordrenummer, заказ,
            номер заказа, stop id, 订单号, 订单编号, 订单, 单号, consignment number, consignment no, shipment number,
            delivery number, delivery no, job number, job no, sales order, sales record number, waybill, awb, lieferung,
            lieferschein, lieferscheinnummer, bestellnr, référence, id pedido, número de orden, bestelnummer,
            sipariş no, номер заявки, 注文番号, 주문번호, 运单号, 訂單號, 訂單編號, 站点编号""",
        "hints": """#, no, nr, n, number, nummer, numéro, num, code, código, codice, key, parcel, package, shipment,
            consignment, booking, docket, sendung, envío, spedizione, zending,
            tracking, job, stop, customer id, customer no, cust no, kundennummer, номер, 编号, 序号, 客户编号""",
    },
    "name": {
        "names": """name, customer, customer name, client, recipient, consignee, company, label, stop name, kunde,
            kundenname, empfänger, firma, nom, nom du client, destinataire, nombre, cliente, destinatario, nome, naam,
            klant, nazwa, klient, odbiorca, jméno, zákazník, nimi, asiakas, vastaanottaja, namn, kund, navn, имя,
            клиент, получатель, название, 名称, 姓名, 客户, 客户名称, 客户姓名, 收货人, 收件人, 站点名称, 名稱,
            company name, business name, company or name, full name, first name, given name, vorname, prénom, voornaam,
            etunimi, alias, título, фио, фио заказчика, заказчик, 氏名, 名前""",
    },
    "surname": {
        "names": "surname, last name, family name, nachname, apellido, apellidos, cognome, achternaam, sukunimi"
    },
    "lat": {
        "keywords": """lat, latitude, latitud, latitudine, breitengrad, breedtegraad, szerokość geograficzna,
            zeměpisná šířka, leveysaste, leveyspiiri, breddgrad, breddegrad, широта, enlem, 纬度, 緯度""",
        "hints": "y, y coord, coord y, y coordinate, breite, geogr breite, breedte, szerokość, šířka",
    },
    "lon": {
        "keywords": """lon, lng, longitude, longitudine, längengrad, laengengrad, lengtegraad, długość geograficzna,
            zeměpisná délka, pituusaste, pituuspiiri, längdgrad, lengdegrad, længdegrad, долгота, boylam, 经度, 經度""",
        "names": "long, gps long, geo long, longitud",
        "hints": "x, x coord, coord x, x coordinate, länge, laenge, geogr länge, lengte, długość, délka",
    },
    "latlon": {
        "names": "lat lon, lat lng, lat long, latitude longitude",
        "keywords": """coordinates, coords, koordinaten, coordonnées, coordenadas, coordinate, coördinaten, współrzędne,
            souřadnice, koordinaatit, koordinater, координаты, 坐标, 座標""",
        "hints": "location, position, gps, geo, point, geometry, wkt, standort, ubicación, sijainti, 位置",
    },
    "lonlat": {"names": "lon lat, lng lat, long lat, longitude latitude, 经纬度, 經緯度"},
    "address": {
        "names": """address, delivery address, shipping address, street address, full address, address 1,
            address line 1, street, street name, addr, adresse, lieferadresse, anschrift, straße, rue, dirección, calle,
            indirizzo, via, endereço, morada, rua, adres, straat, ulica, adresa, ulice, osoite, katuosoite, katu,
            adress, gata, адрес, улица, 地址, 收货地址, 详细地址, address line, addr line, str, domicilio, logradouro,
            street and number, straße und hausnummer, straße hausnummer, straße nr, calle y número, straatnaam, cím,
            adresi, utca, adresă, strada, alamat, διεύθυνση, адреса, 住所, 주소""",
        "hints": """to, destination, ship to, deliver to, delivery to, drop off, delivery location, drop location,
            dropoff location, line, location, place, ziel, lieferort, destino, destinazione, куда, 目的地""",
        "keywords": "address, adresse, anschrift, dirección, indirizzo, endereço, adres, osoite, adress, адрес, 地址",
    },
    "address_2": {"names": "adresszusatz, complément d'adresse, complemento"},
    "house_number": {
        "names": """house number, house no, street number, hausnummer, hausnr, numéro de rue, civico, numero civico,
            huisnummer, nr domu, talonumero, husnummer, дом, 门牌号, house, house nr, housenumber, street no, street nr,
            building number, building no, address number, huisnr, numer domu, número exterior, номер дома, home""",
    },
    "house_part": {
        "names": """house number suffix, house number addition, toevoeging, huisnummer toevoeging, корпус, корп,
            строение""",
    },
    "postcode": {
        "names": """postcode, postal code, zip, zip code, plz, postleitzahl, code postal, código postal, cep,
            kod pocztowy, psč, postinumero, postnummer, индекс, 邮编, 邮政编码, postal, cp, cap, postnr, 郵便番号""",
    },
    "town": {
        "names": """town, city, ort, stadt, ville, ciudad, città, comune, cidade, plaats, woonplaats, miasto, město,
            kaupunki, postitoimipaikka, postort, город, 城市, town city, city town, locality, municipality, wohnort,
            commune, localidad, población, municipio, località, localidade, miejscowość, kunta, населенный пункт""",
    },
    "weight": {
        "names": "demand, load, mass, wt, kg, masse, masa, massa, bedarf, 需求量, 需求",
        "keywords": """weight, gewicht, poids, peso, waga, ciężar, hmotnost, váha, paino, vikt, vekt, vægt, súly,
            greutate, tömeg, teža, težina, kaal, svoris, svars, тегло, ağırlık, βάρος, вес, масса, вага, 重量, 毛重,
            货重, 总重, 单重, 净重, 重さ, 중량, 무게, berat,
            khối lượng, trọng lượng, kokonaispaino, bruttopaino, nettopaino, totalvikt,
            bruttovikt, totalvekt, wgt, wt, brgew, ntgew""",
    },
    "weight_unit": {
        "names": "weight unit, weight units, weight uom, unit of weight, gewichtseinheit, gewei, 重量单位",
        "hints": "unit, units, uom, einheit, unité, unidad, unità, unidade, eenheid, jednostka, yksikkö, enhet, 单位",
    },
    "earliest": {
        "names": """window start, time window start, tw start, start time, time from, from time, window from, tw from,
            do not deliver before, no delivery before, no deliveries before, not earlier than, no earlier than,
            tw early, window open, window opens, not before, deliver from, delivery from, deliver after, complete after,
            zeitfenster von, lieferung ab, au plus tôt, heure de début, hora de inicio, hora inicio, ora inizio,
            heure min, hora mínima, mais cedo, non prima di, non prima delle""",
        "keywords": """earliest, frühestens, früheste, aikaisintaan, tidigast, vroegste, najwcześniej,
            最早, 开始时间""",
        "hints": """from, start, begin, after, open, opens, opening, ready, early, von, ab, beginn, anfang, de, début,
            dès, desde, inicio, da, dalle, inizio, van, vanaf, od, alkaen, alku, från, fra, с, от, начало,
            开始, 起始, inicial, apertura, ouverture, starts, 開始""",
    },
    "deadline": {
        "names": """window end, time window end, tw end, end time, time to, to time, window to, tw to, tw late,
            do not deliver after, no delivery after, no deliveries after, not later than,
            window close, window closes, not after, no later than, deliver by, delivery by, deliver before, due time,
            complete before,
            due by, zeitfenster bis, lieferung bis, au plus tard, heure de fin, heure limite, hora límite, hora fin,
            hora de fin, ora fine, heure max, hora máxima, mais tarde, laatste tijd, time limit""",
        "keywords": """deadline, latest, spätestens, späteste, viimeistään, senast, uiterlijk, najpóźniej, scadenza,
            最晚, 最迟, 截止, 结束时间""",
        "hints": """to, end, until, till, by, before, close, closes, closing, due, late, bis, ende, frist, à, fin,
            avant, hasta, límite, alle, fine, entro, até, fim, prazo, tot, eind, do, asti, loppu, mennessä, til, до,
            по, конец, 结束, final, cierre, chiusura, fermeture, ends, finish, окончание, 終了""",
    },
    "window": {
        "names": """window, time window, delivery window, tw, slot, time slot, delivery slot, from to, zeitfenster,
            lieferfenster, lieferzeitfenster, créneau, créneau horaire, plage horaire, franja, franja horaria,
            ventana horaria, fascia oraria, janela, janela de entrega, tijdvenster, tijdvak, okno czasowe, časové okno,
            aikaikkuna, tidsfönster, tidsvindue, интервал, окно доставки, 时间窗, 时间窗口, 时间段, 配送时段, 時間窗,
            windows, time windows, opening hours, business hours, öffnungszeiten, horaires d'ouverture, openingstijden,
            aukioloajat, часы работы, временное окно, 营业时间, 時間帯""",
        "hints": """time, hours, delivery time, zeit, uhrzeit, lieferzeit, horaire, horario, orario, tijd, godziny,
            aika, toimitusaika, tid, время, 时间, 配送时间, 送达时间, heure, heure de livraison, hora de entrega""",
    },
    "day": {
        "names": """delivery date, delivery day, due date, lieferdatum, liefertag, liefertermin, date de livraison,
            fecha de entrega, data di consegna, data de entrega, leverdatum, bezorgdatum, data dostawy,
            datum doručení, toimituspäivä, leveransdatum, leveringsdato, дата доставки, 配送日期, 送货日期, 送达日期""",
        "hints": """date, day, days, weekday, dow, day of week, datum, tag, wochentag, fecha, día, data, dia, giorno,
            jour, dag, dato, dzień, päivä, viikonpäivä, nap, dátum, zi, gün, tanggal, pvm, tarih, tarihi, дата, день,
            день недели, 日期, 星期, 日, 曜日, 日付, ngày""",
    },
    "flipped": {"names": "flipped, flip, reversed, opposite side"},
}
