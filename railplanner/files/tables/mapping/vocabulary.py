"""What operators call the tables and columns, in English, Polish, Czech, German, French and
Spanish. A match with one of these is only ever a guess."""

from railplanner.files.tables.structure.layout import key_of


def _keys(*phrases: str) -> frozenset[str]:
    return frozenset(key_of(phrase) for group in phrases for phrase in group.split(","))


# Words in a sheet's name.
TABLE_WORDS = {  # not translated
    "policies": _keys(
        "policies, policy, maintenance, intervals, cycle, regime, summary, cykl, cykle, utrzymanie",
        "poziomy, údržba, cyklus, intervaly, Instandhaltung, Fristen, Fristenplan, Wartungsplan",
        "entretien, intervalles, résumé, mantenimiento, ciclo, ciclos, intervalos, resumen",
    ),
    "types": _keys("types, classes, typy, serie, řady, Baureihen, Typen, séries, tipos"),
    "vehicles": _keys(
        "vehicles, fleet, list, locomotives, locos, units, pojazdy, tabor, lokomotywy, lista",
        "wykaz, vozidla, lokomotivy, seznam, Fahrzeuge, Flotte, Fuhrpark, Liste, Loks, véhicules",
        "parc, engins, vehículos, flota, parque, unidades, listado, locomotoras",
    ),
    "jobs": _keys(
        "jobs, duties, diagrams, contracts, zadania, obiegi, výkony, oběhy, turnusy, Einsätze",
        "Umläufe, Leistungen, roulements, missions, trabajos, turnos, servicios",
    ),
    "workshops": _keys(
        "workshops, depots, warsztaty, dílny, Werkstätten, Werkstatt, ateliers, talleres"
    ),
    "pins": _keys("pins, przypisania, přiřazení, Bindungen, affectations, asignaciones"),
    "bookings": _keys(
        "bookings, slots, rezerwacje, rezervace, Buchungen, Termine, réservations, reservas, citas"
    ),
    "budgets": _keys(
        "budgets, budget, caps, budżet, budżety, rozpočet, rozpočty, Haushalt, presupuesto",
        "presupuestos",
    ),
    "closures": _keys(
        "closures, holidays, shutdowns, przerwy, święta, odstávky, svátky, Schließungen, Feiertage",
        "Betriebsferien, fermetures, cierres, festivos",
    ),
    "taken_bays": _keys("taken"),
    "services": _keys(
        "services, history, visits, przeglądy, historia, prohlídky, historie, Wartungen, Verlauf",
        "historique, visites, historial, intervenciones, revisiones",
    ),
    "readings": _keys(
        "readings, odometers, odczyty, liczniki, odečty, Kilometerstände, Zählerstände, relevés",
        "lecturas",
    ),
}
# Words in a sheet's name that are neither its table's nor its fleet's own.
FILLERS = _keys(  # not translated
    "of, de, del, der, des, du, the, serie, series, class, seria, řada, Baureihe, sheet"
)

_VEHICLE = _keys(  # not translated
    "car",
    "unit, unit number, number, no, fleet number, running number, pojazd, numer, nr, nr pojazdu",
    "numer pojazdu, lokomotywa, vozidlo, číslo, číslo vozidla, lokomotiva, Fahrzeug, Nummer, Lok",
    "Fahrzeugnummer, Fahrzeug Nr, Loknummer, véhicule, engin, numéro, rame, vehículo, unidad",
    "número, nº unidad, nº vehículo, número de vehículo, matrícula, locomotora, tren",
)
_SERIES = _keys(  # not translated
    "class, series, model, fleet, seria, typ, typ pojazdu, řada, typ vozidla, Baureihe",
    "Fahrzeugtyp, série, modèle, serie, modelo, flota, tipo de vehículo",
)
LEVEL = _keys(  # not translated
    "level, type, kind, inspection, exam, poziom, rodzaj, typ, przegląd, poziom utrzymania, stupeň",
    "druh, prohlídka, stupeň údržby, Stufe, Art, Frist, Fristart, Instandhaltungsstufe, niveau",
    "visite, opération, nivel, tipo, intervención, revisión, tipo de intervención",
)
# not translated
PERIOD = _keys("month, period, miesiąc, okres, měsíc, Monat, mois, mes")
# not translated
DATE = _keys("date, day, data, dzień, datum, den, Tag, jour, fecha, día")
_ODOMETER = _keys(  # not translated
    "km, kms, total km, current km, mileage, odometer reading, reading, licznik, stan licznika",
    "przebieg, przebieg całkowity, stav km, tachometr, stav tachometru, celkový proběh, proběh",
    "Kilometerstand, km Stand, Laufleistung, Gesamtlaufleistung, kilométrage, compteur, km total",
    "kilómetros, kilometraje, km totales, km actuales, kilómetros totales, km acumulados, odómetro",
)
_HOUR_METER = _keys(  # not translated
    "hours, motogodziny, motohodiny, Betriebsstunden, heures moteur, horas, horas de motor"
)
_DAILY_KM = _keys(  # not translated
    "km dziennie, km na dobę, przebieg dobowy, przebieg dzienny, denní proběh, km za den, km/den",
    "km pro Tag, km/Tag, Tageslaufleistung, km par jour, km/jour, km por día, km/día, km diarios",
)
_DAILY_HOURS = _keys(  # not translated
    "godziny dziennie, hodin denně, Stunden pro Tag, heures par jour, horas por día, horas diarias"
)
_JOB = _keys(  # not translated
    "duty, diagram, contract, zadanie, obieg, výkon, oběh, turnus, Einsatz, Umlauf, Leistung",
    "roulement, mission, trabajo, turno, servicio",
)
# not translated
_FROM = _keys("start, valid from, od, von, ab, de, du, début, desde, inicio")
# not translated
_TO = _keys("end, until, valid to, do, bis, Ende, à, au, fin, hasta")
# not translated
_NAME = _keys("name, nazwa, název, Bezeichnung, nom, nombre")
# not translated
_LEVELS = _keys("poziomy, stupně, Stufen, Fristen, niveaux, niveles")
# not translated
_WORKSHOP = _keys("depot, warsztat, dílna, Werkstatt, atelier, taller")
_READING_DATE = _keys(  # not translated
    "km date, reading date, data odczytu, stan na, datum odečtu, stav k, Stand",
    "Ablesedatum, date du relevé, fecha de lectura, fecha km, a fecha",
)
_READING = {"vehicle": _VEHICLE, "date": DATE, "odometer": _ODOMETER, "hour_meter": _HOUR_METER}

COLUMN_WORDS: dict[str, dict[str, frozenset[str]]] = {  # not translated
    "policies": {
        "policy": _SERIES - LEVEL | _keys("regime, cykl, cyklus, régime, política"),
        "level": LEVEL,
        "time_limit": _keys(
            "interval, period, every, time, limits, okres, interwał, cykl czasowy, lhůta",
            "perioda, Intervall, Zeitfrist, Zeitgrenze, périodicité, intervalle, délai",
            "periodicidad, intervalo, plazo, frecuencia, ciclo",
        ),
        "km_limit": _keys(
            "km, distance, max km, km interval, przebieg, limit km, limit przebiegu, proběh",
            "Laufweg",
            "km Grenze, Laufleistung, kilométrage, pas kilométrique, kilómetros, límite km",
        ),
        "hours_limit": _HOUR_METER,
        "duration_days": _keys(
            "odstavení",
            "downtime, days out, czas trwania, czas postoju, postój, doba trvání, trvání, prostoj",
            "Dauer, Standzeit, durée, immobilisation, duración, inmovilización",
        ),
        "cost": _keys(
            "price, koszt, cena, náklady, Kosten, Preis, coût, prix, coste, costo, precio"
        ),
    },
    "types": {
        "type": _SERIES | _keys("tipo"),
        "policy": _keys("regime, cykl, cyklus, Fristenplan, régime, política, ciclo"),
    },
    "vehicles": {
        "vehicle": _VEHICLE | _NAME,
        "type": _SERIES | _keys("tipo"),
        "in_service": _keys(
            "built, delivered, commissioned, new, w ruchu od, rok produkcji, data produkcji",
            "v provozu od, rok výroby, Inbetriebnahme, Baujahr, in Betrieb seit, mise en service",
            "puesta en servicio, fecha de alta, año de fabricación, en servicio desde",
        ),
        "odometer": _ODOMETER,
        "hour_meter": _HOUR_METER,
        "km_per_day": _DAILY_KM,
        "km_per_year": _keys(
            "przebieg roczny, km rocznie, km/rok, roční proběh, km za rok, Jahreslaufleistung",
            "km pro Jahr, km/Jahr, km par an, km/an, kilométrage annuel, km/año, km anuales",
            "km al año",
        ),
        "hours_per_day": _DAILY_HOURS,
        "current_job": _JOB | _keys("job"),
        "as_of": _READING_DATE,
    },
    "jobs": {
        "job": _JOB | _NAME,
        "km_per_day": _DAILY_KM | _keys("km"),
        "hours_per_day": _DAILY_HOURS,
        "from": _FROM,
        "to": _TO,
        "types": _SERIES | TABLE_WORDS["types"] | _keys("type, tipo"),
        "hire_per_day": _keys(
            "hire, daily hire, wynajem, stawka dzienna, nájem, nájem za den, Miete, Miete pro Tag",
            "location, location par jour, alquiler, alquiler por día, alquiler diario",
        ),
        "count": _keys("quantity, liczba, ilość, počet, Anzahl, quantité, cantidad"),
        "season": _keys("sezon, sezóna, Saison, temporada"),
    },
    "workshops": {
        "workshop": _NAME | _WORKSHOP,
        "bays": _keys(
            "capacity, stanowiska, stání, kapacita, Stände, Arbeitsstände, voies, postes, vías",
            "puestos",
        ),
        "levels": _LEVELS,
        "from": _FROM,
        "to": _TO,
        "working_days": _keys(
            "workdays, weekdays, dni robocze, dni pracy, pracovní dny, Arbeitstage, Werktage",
            "jours ouvrés, jours ouvrables, días laborables",
        ),
    },
    "closures": {
        "workshop": _WORKSHOP,
        "from": _FROM | DATE,
        "to": _TO,
        "every_year": _keys(
            "yearly, annual, co roku, corocznie, každý rok, jährlich, chaque année, cada año"
        ),
        "reason": _NAME | _keys("note, holiday, powód, důvod, Grund, motif, motivo"),
    },
    "taken_bays": {"workshop": _WORKSHOP, "to": _TO},
    "pins": {"vehicle": _VEHICLE, "job": _JOB, "from": _FROM, "to": _TO},
    "bookings": {"vehicle": _VEHICLE, "level": LEVEL, "date": DATE | _keys("termin, Termin")},
    "budgets": {
        "year": _keys("budget year, rok, Jahr, Haushaltsjahr, année, exercice, año, ejercicio"),
        "cap": _keys(
            "budget, limit, ceiling, amount, budżet, kwota, rozpočet, strop, Obergrenze, Betrag",
            "plafond, montant, presupuesto, límite, tope, importe",
        ),
        "levels": _LEVELS,
    },
    "services": _READING | {"level": LEVEL},
    "readings": _READING | {"date": DATE | _READING_DATE | PERIOD},
}

# Parts of a header about a vehicle's history. These four are looked for inside its key.
OVERHAUL = _keys(  # not translated
    "overhaul, naprawa główna, naprawy głównej, remont, hlavní oprav, generální oprav",
    "Hauptuntersuchung, révision générale, grande révision, gran reparación, reparación general",
    "revisión general",
)
INSPECTION = _keys(  # not translated
    "inspection, exam, service, visit, check, maintenance, przegląd, prohlídk, Inspektion, Frist",
    "Wartung, entretien, révision, intervención, inspección, mantenimiento",
)
# not translated
LAST = _keys("last, latest, ostatn, posledn, letzt, dernier, últim, since, seit, depuis, desde")
# not translated
NEXT = _keys("next, due, następn, příští, nächst, fällig, prochain, próxim")
# And these are whole words.
# not translated
KM = _keys("km, kms, mileage, przebieg, proběh, Laufleistung, kilométrage, kilómetros, kilometraje")
# not translated
HOURS = _keys("hours, motogodziny, motohodiny, Betriebsstunden, heures, horas")
# not translated
SINCE = _keys("since, od, po, seit, depuis, desde")
# not translated
METER = _keys("odometer, licznik, tachometr, Kilometerstand, compteur, odómetro")
# In a title, before the date that the km are as of.
# not translated
AS_OF = r"km|kil[oó]met|as (of|at)|stan na|stav k|stand|situation|arrêt|datos|situaci|a fecha"
# Beside a word for km, in a table of readings.
# not translated
BEGINNING = _keys("start, opening, początek, początkowy, počáteční, Anfang, Beginn, début, inicial")
# not translated
ENDING = _keys("end, closing, koniec, końcowy, konečný, Ende, fin, final")
# not translated
RUN = _keys(
    "run, driven, travelled, przejechane, ujeto, gefahren, gefahrene, parcourus, recorridos"
)

# The header of a column of statuses, and how their words begin.
# not translated
STATUS = _keys("status, state, stan, stav, Zustand, état, statut, estado, situación, stato, статус")
CANCELLED = (  # not translated
    r"cancel|not done|postponed|anulowan|odwołan|niewykonan|zrušen|storn|abgesagt|annul|anulad"
    r"|отмен|скасов"
)
PLANNED = (  # not translated
    r"plann?ed|scheduled|open|pending|(za)?planowan|(na)?plánov|geplant|offen|planifi|prévu"
    r"|previst|programad|pendiente|(за)?план"
)
DONE = (  # not translated
    r"done|complete|closed|finished|ok\b|wykonan|zakończon|proveden|hotov|erledigt|abgeschlossen"
    r"|termin[éa]|réalis|realizad|eseguit|выполн|викон"
)
GONE = (  # not translated
    r"sold|scrapped|withdrawn|sprzedan|skasowan|złomowan|prodán|zrušen|verkauft|verschrottet"
    r"|ausgemustert|vendu|radié|vendid|desguaz|baja\b|vendut|продан|списан"
)
STOPPED = (  # not translated
    r"stopped|stored|in storage|out of (service|use)|odstawion|wyłączon|odstaven|mimo provoz"
    r"|abgestellt|außer betrieb|garée?\b|hors service|apartad|parad[ao]\b|inmovilizad"
    r"|not in service|inactive|nieczynn|fuera de servicio|accantonat|отставлен|в запасе|консервац"
)
RUNNING = (  # not translated
    r"active|in service|running|ok\b|czynn|w ruchu|v provozu|aktiv|in betrieb|en service"
    r"|en servicio|activ[oa]|operativ"
)
