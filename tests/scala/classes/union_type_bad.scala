// expect: invalid
sealed trait Shape
case class Square() extends Shape
case class Circle() extends Shape
case class Point() extends Shape

def corners(shape: Square | Circle | Point): Int = shape match { // fails: match exhaustiveness
  case Square() => 4
  case Circle() => 0
}

def run(): Int = corners(Square())
