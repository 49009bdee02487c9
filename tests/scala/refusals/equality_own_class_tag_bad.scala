// expect: rejected
// why: Only the library's ClassTag has one value. The JVM leaves this field out, so the two are equal.
object Tags {
  sealed abstract class ClassTag
  case class Red() extends ClassTag
  case class Blue() extends ClassTag
  case class Box(n: BigInt)(implicit val tag: ClassTag)
  def f(): Unit = assert(Box(1)(Red()) != Box(1)(Blue())) // error: whose `tag` the JVM leaves out
}
