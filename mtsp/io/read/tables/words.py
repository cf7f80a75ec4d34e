"""What people call their columns and their depot."""

import re

from mtsp.support.axis_words import LATITUDE, LONGITUDE, X, Y
from mtsp.support.vocabulary import Vocabulary

Z = Vocabulary("z zcoord coordz zcoordinate")
POSITION = Vocabulary(
    "coordinates coordinate coords coord koordinaten coordonnées coordenadas coördinaten współrzędne "
    "координаты 坐标 座標 经纬度 經緯度 좌표 gps latlon latlng latlong lonlat lnglat longlat wkt geometry "
    "geom geolocation xy",
    "location position point standort 位置 link url map maps",
)
LONGITUDE_FIRST = Vocabulary("lonlat lnglat longlat 经纬度 經緯度")
NAME = Vocabulary(
    "name names nom nombre nome naam namn navn nimi nazwa název név isim adı nama tên label title "
    "bezeichnung название имя наименование назва 名称 名稱 名字 姓名 店名 名前 이름 명칭 όνομα "
    "الاسم stopname",
    "stop customer client cliente kunde klant store shop site place location city town ort stadt ville "
    "ciudad station haltestelle filiale company firma клиент город 客户 门店 站点 地点 城市 网点",
)
ID = Vocabulary(
    "id no nr num number nummer numero code node index idx ref fid номер 编号 序号 編號 番号 번호"
)
ORIGIN = Vocabulary(
    "from origin source von desde origen origem origine départ откуда 起点 出发地 起點 出発地 출발지 fromid",
    "start de da van od от src input i 从",
)
DESTINATION = Vocabulary(
    "to destination target nach hasta destino destinazione arrivée naar куда 终点 目的地 終點 到着地 "
    "도착지 toid",
    "end ziel vers a para do до dest dst j 到",
)
LENGTH = Vocabulary(
    "distance dist duration time minutes min mins seconds sec hours km miles meters metres cost length "
    "weight entfernung distanz strecke dauer zeit fahrzeit minuten durée temps distancia tiempo minutos "
    "distanza afstand расстояние время 距离 时间 距離 時間 分钟 公里 里程"
)
KIND = Vocabulary(
    "type kind role category class typ art rolle kategorie tipo soort тип 类型 类别 類型 種別 구분"
)
DEPOT = Vocabulary(
    "depot isdepot depo депо 车场 デポ",
    "warehouse base hub home start origin hq dc garage lager zentrale startpunkt entrepôt départ almacén "
    "depósito armazém magazzino magazijn magazyn склад база 仓库 倉庫 配送中心 起点 出发点 物流中心 창고",
)
YES = Vocabulary("1 x y yes true t ja j wahr oui vrai sí sim vero verdadero tak да истина 是 はい 예")
NO = Vocabulary("0 n no false f nein falsch non faux não falso nee nie нет ложь 否 いいえ 아니오")
TOTAL = Vocabulary(
    "total totals sum grandtotal summe gesamt totale totaal suma итого всего 合计 总计 合計 합계"
)
GENERIC_TITLE = re.compile(r"(?:v|x|col|column|spalte|field|unnamed:)[ _]?\d+|", re.IGNORECASE)


def is_axis(title: str) -> bool:
    return any(axis.score(title) for axis in (LATITUDE, LONGITUDE, X, Y))


def is_surely_depot(text: str) -> bool:
    return len(text) < 12 and DEPOT.score(text) == 4
