"""What headings mean, in English, German, French, Spanish, Chinese and a few more."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ACCENT = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W\d_]+|\d+")


class Role(Enum):
    JOB = auto()
    SERIAL = auto()  # A running number, which names the jobs only if nothing else does.
    MACHINE = auto()
    STEP = auto()
    TIME = auto()
    TOTAL = auto()
    STATISTIC = auto()
    NO_IDLE = auto()
    DETAIL = auto()  # A fact about a job that is no processing time.
    DOUBTFUL = auto()  # Such a fact in one plant, a machine in another.


def words(text: str) -> list[str]:
    """The words of `text` in lower case, without accents."""
    spaced = _CAMEL.sub(" ", text).replace("°", "o").replace("#", " no ").casefold()
    if not spaced.isascii():
        spaced = _ACCENT.sub("", unicodedata.normalize("NFKD", spaced))
    return _WORD.findall(spaced)


def _set(text: str) -> frozenset[str]:
    """Entries are separated by spaces, and the words of one entry by hyphens."""
    return frozenset("".join(words(entry)) for entry in text.split())


# fmt: off
SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "h:mm": 3600, "days": 86400}
UNIT_WORDS = {word: unit for unit, spellings in {
    "seconds": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundos 秒",
    "minutes": "m min mins mn minute minutes minuten minuto minutos minuti 分 分钟 分鐘",
    "hours": "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur 时 小时 小時",
    "days": "d day days tag tage tagen jour jours día días dias giorni dagen 天",
}.items() for word in spellings.split()}
_CLOCK_WORDS = {
    "h:mm": "h:mm", "hh:mm": "h:mm", "h:mm:ss": "h:mm", "hh:mm:ss": "h:mm", "h:min": "h:mm",
    "m:ss": "m:ss", "mm:ss": "m:ss", "min:s": "m:ss", "min:sec": "m:ss",
}
_OTHER_UNITS = frozenset(
    "kg g t lb lbs l ml mm cm m2 m3 m² m³ pcs pc pieces units stk stück °c °f ℃ % € $ £ ¥ "  # noqa: SIM905
    "eur usd gbp chf cny rmb kwh kw 件 个 吨 公斤 千克 元".split()
)
_ROLES = {
    Role.JOB: _set("""
        job order id name product item part article sku task lot work-order sales-order wo po
        production-order purchase-order manufacturing-order customer-order shop-order mo
        workpiece recipe ref reference ticket serial auftrag aufträge auftrags fertigungsauftrag
        kundenauftrag bestellung bestell artikel produkt teil werkstück los bezeichnung fa
        commande ordre of no-of numéro-of ordre-fabrication produit tâche travail travaux pièce
        nom réf référence pedido orden orden-trabajo orden-fabricación orden-producción ot
        trabajo tarea producto pieza artículo lote nombre referencia ordine commessa lavoro
        prodotto ordem tarefa produto nome opdracht zlecenie заказ изделие 工件 作业 订单 任务
        产品 工单 零件 批次 批 名称 品名 单 料 物料 型号 生产订单 訂單 工單 產品 作業 ジョブ
        製品 작업"""),
    Role.SERIAL: _set("""
        no nr num number nummer numéro index idx row line-no pos position seq sequence s-n sl-no
        lfd lfd-nr reihenfolge rang unnamed-0 序号 编号 顺序 序號"""),
    Role.MACHINE: _set("""
        machine station workstation stage work-center work-centre resource equipment process
        maschine maschinen anlage arbeitsplatz ressource stufe poste poste-de-charge équipement
        máquina estación equipo recurso etapa puesto macchina maszyna станок 机器 设备 机床 机台
        工位 工站 機器 設備 機械"""),
    Role.STEP: _set("""
        step operation op routing schritt arbeitsgang vorgang étape paso operación fase 工序
        步骤"""),
    Role.TIME: _set("""
        time duration processing-time process-time proc-time run-time cycle-time machine-time
        operation-time ptime pt pij processing value zeit dauer bearbeitungszeit laufzeit
        prozesszeit temps durée temps-de-traitement temps-opératoire tiempo duración
        tiempo-de-proceso tempo durata tijd 时间 加工时间 工时 时长 处理时间 加工时长 耗时 時間"""),
    Role.TOTAL: _set("""
        total totaux totale totales totaal tot sum subtotal summe gesamt insgesamt gesamtsumme
        zwischensumme gesamtzeit gesamtdauer gesamtergebnis ergebnis somme sous-total cumul suma
        soma somma razem итого всего σ 合计 总计 小计 总和 总时间 总工时 总时长 总加工时间 共计
        汇总 合計 總計 합계 cumulative kumuliert acumulado 累计 durchlaufzeit flow-time
        throughput-time"""),
    Role.STATISTIC: _set("""
        average avg mean median max maximum min minimum std-dev durchschnitt mittelwert moyenne
        promedio media 平均 平均值 均值 最大 最大值 最小 最小值 makespan"""),
    Role.NO_IDLE: _set("no-idle non-stop 零空闲 无空闲"),
    Role.DETAIL: _set("""
        customer client quantity qty amount units pieces pcs priority prio due deadline date
        weight price cost revenue margin week year month day shift note comment remark status
        description owner operator planner unit uom volume length width height thickness
        temperature temp category type family group start end lead-time batch-size lot-size
        release-time ready-time arrival arrival-time start-time end-time finish-time
        rush urgent done erledigt completion-time capacity tons tonnes tonnage pallets profit
        penalty slack demand diameter zip phone version rev revision
        kunde kunden menge anzahl stück stückzahl losgröße priorität termin
        liefertermin datum lieferdatum fällig gewicht preis kosten
        woche kw jahr schicht bemerkung bemerkungen kommentar notiz beschreibung einheit ende
        beginn quantité qté priorité échéance délai poids prix coût semaine remarque commentaire
        unité début fin cliente cantidad prioridad fecha plazo peso precio coste semana nota
        observaciones descripción unidad inicio quantità quantidade data aantal klant 客户 数量
        件数 批量 优先级 交期 交货期 日期 交货日期 重量 单价 价格 金额 成本 备注 说明 状态 单位
        规格 颜色 周 开始 结束 开始时间 结束时间 數量 備註"""),
    Role.DOUBTFUL: _set("""
        batch charge chargen material model code código label line size grade colour color farbe
        couleur count release delivery load rank setup-time changeover changeover-time rüstzeit"""),
}
_MEANINGS = {word: meaning for meaning in reversed(_ROLES) for word in _ROLES[meaning]}
# Words that leave a heading's meaning as it is: "Order no." is "Order".
_FILLERS = _set("""
    no nr num number nummer numéro id name code ref d de du del la da of per pro par por the nom
    nombre código""")
_NAMING = _set("""
    batch charge material model code código label labels zeilenbeschriftungen étiquettes
    etiquetas 行标签""")
_MACHINE_FACTS = _set("""
    capacity utilisation utilization availability available efficiency temperature speed setup
    setup-time changeover machine machines machine-no machine-id cost-centre cost-center
    operators kapazität auslastung temperatur rüstzeit kostenstelle capacité température
    capacidad temperatura 产能 利用率 温度 设备编号 准备时间""")
_ID_WORDS = _set("no nr num number nummer numéro id code ref reference key")
_ENDINGS = re.compile(
    r"(?<=..)(?:nummer|name|number|nr|no|id|s)$|(?<=.)(?:编号|名称|代码|编码|号|號|名)$")
_TOTAL_FILLERS = _set("""
    grand sub all overall general job machine row column order time work load workload
    processing duration zeit dauer temps durée tiempo auftrag maschine je""")
_DETAIL_WORDS = _set("""
    date due deadline qty quantity priority customer price cost weight datum termin menge fecha
    cantidad quantité temperature temp week""")
# Common machines and processes: English words with their endings, then parts of other words.
_EQUIPMENT = re.compile(r"""
    \b(?:m|mc|mach|machine|maschine|maquina|station|stage|step|op|ws)\ \d
    |\b(?:
    mix|kiln|oven|furnace|quench|mill|press|lathe|drill|saw|grind|cutt?|weld|paint|coat|dr[yi]
    |pack|packag|wash|polish|assembly?|print|sew|melt|mou?ld|anneal|cool|heat|bak|fill|inspect
    |extru[ds]|cnc|laser|bend|cur|blend|crush|slic|glaz|fir|stamp|punch|deburr|harden|temper|dye
    |rins|reactor|autoclave|test|trimm?|seal|solder|lamin[ae]t|weav|finish|clean|sinter|calcin
    )(?:e|er|or|ing|ion)?\b
    |\b(?:cast|roll|sand|form|turn|spinn|wind|prov|forg|bor|plat|labell?)(?:er|ing)\b
    |\b(?:
    misch|brenn|drehen|dreherei|fras|bohr(?:en|er)|sage[n\ ]|schleif|schweiss|lackier|trockn|verpack
    |montage|pressen|schneid|harten|wasch|pruf|four\b|melang|broy|decoup|sech|emball|cuisson|percage
    |fraisage|tournage|soud|peinture|trempe|horno|mezcla|molino|prensa|torno|fresad|corte|secad
    |pintura|soldad|taladr|envas|embala|temple\b)
    |(?:ofen|muhle|maschine|anlage|presse|sage)\b
    |[机機炉爐窑床]\b|工序|工位|设备|车削|铣削|钻孔|磨削|焊接|喷涂|装配|包装|切割|冲压|烘干|混料|水淬
    |熔[炼化制]|退火|检验|清洗""", re.VERBOSE)
_NUMBERED_MACHINE = re.compile(
    r"(?:m|mc|mach|machine|maschine|maquina|station|stage|机器|设备|工序) (?:\d+|[a-z])")
_NUMBERED_JOB = re.compile(
    r"(?:j|job|order|task|auftrag|commande|pedido|工件|作业|订单|任务) (?:\d+|[a-z])")
_PLACEHOLDER = re.compile(
    r"[\W_]*|[=#].*|x+|tb[acd]|n[/.]?[ad]\.?|<?na[nt]?>?|null|none|-?inf(?:inity)?|missing"
    r"|unknown|pending|todo|offen|k\. ?a\.|待定|无", re.IGNORECASE)
# fmt: on

_BRACKETED = re.compile(r"(.*?) ?[(\[（【] ?(?:in |en )?([^()\[\]（）]{1,12}?)\.? ?[)\]）】]")
_SUFFIXED = re.compile(r"(.*?\w)(?: in | en |, | ?/ ?|[ _])(\w{2,8}|(?<=[/_])h|(?<=n )h)\.?")
_IN_TITLE = re.compile(r"(?:\b(?:in|en) |[(\[（]|(?:units?|einheit|单位) ?[:：]? ?)([^\W\d_]+)")

is_placeholder = _PLACEHOLDER.fullmatch


@lru_cache(maxsize=1 << 15)
def role(heading: str) -> Role | None:
    """What a heading stands for, or None if it is just a name."""
    if len(heading) > 60:
        return None
    if heading.strip() in ("∑", "Ø", "ø"):
        return Role.TOTAL if heading == "∑" else Role.STATISTIC
    bracketed = _BRACKETED.fullmatch(heading)
    measure = bracketed[2] if bracketed else re.sub(r".*[ _](\S{2,})$|.*", r"\1", heading)
    if measure.lower() in _OTHER_UNITS or heading.endswith(("?", "？")):
        return Role.DETAIL
    name = split_unit(heading)[0]
    if not name:
        return Role.TIME if heading else None
    parts = words(bracketed[1] if bracketed and bracketed[1] else name)
    core = [part for part in parts if part not in _FILLERS]
    for key in "".join(parts), "".join(core):
        for spelling in key, _ENDINGS.sub("", key):
            if meaning := _MEANINGS.get(spelling):
                numbered = meaning is Role.DOUBTFUL and core and (core != parts or spelling != key)
                return Role.JOB if numbered else meaning
    if "".join(parts) in UNIT_WORDS and len(name) > 1:
        return Role.TIME
    rest = [part for part in core if part not in _TOTAL_FILLERS and part not in UNIT_WORDS]
    if len(rest) == 1 and _ENDINGS.sub("", rest[0]) in _ROLES[Role.TOTAL]:
        return Role.TOTAL
    if _DETAIL_WORDS.intersection(parts) and not any(map(str.isdigit, parts)):
        return Role.DETAIL
    # "Job \ Machine" names the rows first.
    first, *others = re.split(r"[\\/|]", name)
    return role(first.strip()) if others and role(others[0].strip()) else None


def mentions_total(label: str) -> bool:
    return not _ROLES[Role.TOTAL].isdisjoint(words(label))


def may_name_jobs(heading: str) -> bool:
    """Whether a heading such as "Prod. order" or "Drawing no." may stand over names."""
    parts = words(heading)
    known = not (_ROLES[Role.JOB] - {"of"} | _NAMING).isdisjoint(parts)
    return is_identifier(heading) or (known and not is_equipment(heading))


def describes_machines(label: str) -> bool:
    """Whether a row is labelled like "Capacity (h)", and so is no job."""
    return "".join(words(re.split(r"[(\[（]", label[:60])[0])) in _MACHINE_FACTS


def is_identifier(heading: str) -> bool:
    """Whether a heading is like "Drawing no." or "Kundennummer", and unlike "Kiln no. 2"."""
    parts = words(heading)
    if not parts or any(map(str.isdigit, parts)):
        return False
    return not _ID_WORDS.isdisjoint((parts[0], parts[-1])) or parts[-1].endswith(
        ("nummer", "nr", "号", "號", "编码")
    )


def unit_of(text: str) -> str | None:
    """The unit that a cell such as "min" or "[h]" states."""
    word = text.strip("()[]（）. ").lower()
    return UNIT_WORDS.get(word) or _CLOCK_WORDS.get(word)


def split_unit(heading: str) -> tuple[str, str | None]:
    """ "Kiln (min)" as "Kiln" and "minutes"."""
    for pattern in _BRACKETED, _SUFFIXED:
        match = len(heading) <= 100 and pattern.fullmatch(heading)
        # A capital letter tells machines apart: Mill (S), Mill (M).
        if match and (len(match[2]) > 1 or not match[2].isupper()) and (unit := unit_of(match[2])):
            return match[1], unit
    return heading, None


def unit_in_title(title: str) -> str | None:
    """The unit of a title such as "Times in minutes"."""
    found = [word for word in _IN_TITLE.findall(title.lower()) if word not in ("s", "m", "d")]
    units = {UNIT_WORDS[word] for word in found if word in UNIT_WORDS}
    return units.pop() if len(units) == 1 else None


def is_equipment(label: str) -> bool:
    return _EQUIPMENT.search(" ".join(words(label[:100]))) is not None


def equipment_share(labels: Sequence[str]) -> float:
    sample = [label for label in labels[:50] if role(label) is None]
    return sum(map(is_equipment, sample)) / max(len(sample), 1)


def numbered_kind(labels: Sequence[str]) -> Role | None:
    """MACHINE for labels such as M1, M2, and JOB for labels such as Job A, Job B."""
    spelled = [" ".join(words(label[:100])) for label in labels[:20]]
    for kind, pattern in (Role.MACHINE, _NUMBERED_MACHINE), (Role.JOB, _NUMBERED_JOB):
        if sum(pattern.fullmatch(label) is not None for label in spelled) > len(spelled) / 2:
            return kind
    return None


def same_series(label: str, other: str) -> bool:
    """Whether two labels differ only in their number, or are both single letters."""
    stems = {re.sub(r"\d+|\b[A-Za-z]$", "#", text) for text in (label, other)}
    return len(stems) == 1 and "#" in stems.pop()
