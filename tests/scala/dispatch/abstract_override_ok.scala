// expect: valid
// why: An `abstract override` is verified with the `super` that each class gives it.
object Filters {
  sealed trait Source { def next: BigInt }
  sealed class Constant(n: BigInt) extends Source { def next: BigInt = n }
  sealed trait Less extends Source { abstract override def next: BigInt = super.next - 1 }
  sealed trait Share extends Source { abstract override def next: BigInt = 12 / super.next }

  case object First extends Constant(4) with Less with Share
  case object Second extends Constant(4) with Share with Less

  def both(): Unit = assert(First.next == 4 && Second.next == 2)
}
