// expect: valid
case class Point(x: BigInt)

def weight(value: Any): BigInt = value match {
  case n: BigInt => n
  case Point(x) => x
  case _: Int => 1
  case _ => 0
}

def run(): Unit = {
  assert(weight(BigInt(7)) == 7 && weight(Point(3)) == 3 && weight(7) == 1)
  assert(weight(7L) == 0)
}
