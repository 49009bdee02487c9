// expect: valid
sealed trait Sized {
  def size: BigInt
}
case class Block(size: BigInt) extends Sized

case class Twice[T <: Sized](item: T) {
  def size: BigInt = item.size * 2
  def parity: BigInt = (size % 2).ensuring(_ == 0)
}

def run(): Unit = assert(Twice(Block(2)).size == 4)
