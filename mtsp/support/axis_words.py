"""What people call a column of coordinates."""

from mtsp.support.vocabulary import Vocabulary

LATITUDE = Vocabulary(
    "lat latitude lattitude latitud latitudine latitudo gpslat geolat latdd breitengrad breitegrad "
    "geogrbreite breedtegraad breddegrad leveysaste enlem широта 纬度 緯度 北纬 南纬 위도 vĩđộ lintang "
    "szélesség πλάτος خطالعرض ละติจูด अक्षांश קורוחב latitudinea",
    "breite breedte szerokość šířka šírka 维度",
)
LONGITUDE = Vocabulary(
    "lon lng longitude longtitude longitud longitudine gpslon gpslng gpslong geolon londd längengrad "
    "laengengrad geogrlänge lengtegraad lengdegrad længdegrad pituusaste boylam долгота довгота 经度 經度 "
    "経度 东经 西经 경도 kinhđộ bujur hosszúság μήκος خطالطول ลองจิจูด देशांतर קואורך longitudinea",
    "long länge laenge lengte długość délka dĺžka",
)
X = Vocabulary(
    "x xcoord coordx xcoordinate xpos posx easting rechtswert ostwert 横坐标 x坐标 坐标x x座標 х", "east"
)
Y = Vocabulary(
    "y ycoord coordy ycoordinate ypos posy northing hochwert nordwert 纵坐标 y坐标 坐标y y座標 у", "north"
)
