// expect: valid
sealed trait Shape
case class Square() extends Shape
case class Circle() extends Shape
case class Point() extends Shape

def corners(shape: Square | Circle): Int = shape match {
  case Square() => 4
  case Circle() => 0
}

def run(): Int = corners(Square())
