// expect: rejected
// An annotation of the JVM is accepted only if it is known to change no meaning.
object Program {
  @scala.beans.BeanProperty val size: Int = 1 // error: beans
}
