// expect: valid
// why: All of the library's tags for one type are equal, so leaving the field out changes nothing.
import scala.reflect.ClassTag
object Tags {
  case class Box(n: BigInt)(implicit val tag: ClassTag[Int])
  def f(): Unit = assert(Box(1) == Box(1))
}
