// expect: valid
import stainless.lang._

case class Id(n: BigInt)

def run(found: Option[Id], id: Id): Unit = assert(found != id) // warning: is never equal to
