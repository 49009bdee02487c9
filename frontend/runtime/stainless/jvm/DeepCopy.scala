package stainless.jvm

import java.lang.reflect.{Array => Arrays, Modifier}

/** Copies an object and all that it holds, without running a constructor. What it holds twice is copied twice. */
object DeepCopy {
  def of[T](value: T): T = new DeepCopy().copy(value.asInstanceOf[AnyRef]).asInstanceOf[T]

  private val unsafeClass = Class.forName("sun.misc.Unsafe")
  private val allocate = unsafeClass.getMethod("allocateInstance", classOf[Class[_]])
  private val unsafe = {
    val field = unsafeClass.getDeclaredField("theUnsafe")
    field.setAccessible(true)
    field.get(null)
  }

  private def isThePlatforms(kind: Class[_]): Boolean = kind.getName.matches("(javax?|jdk|sun)\\..*")

  /** Numbers and lambdas have no state of their own. Objects and the cases of an enum are known by their identity. */
  private def isShared(value: AnyRef): Boolean = {
    val kind = value.getClass
    isThePlatforms(kind) || value.isInstanceOf[Number] || kind.isSynthetic || kind.getName.endsWith("$") ||
    kind.getName == "scala.runtime.BoxedUnit" || value.isInstanceOf[scala.reflect.ClassTag[_]] ||
    kind.getInterfaces.exists(_.getName == "scala.runtime.EnumValue")
  }
}

private final class DeepCopy {
  /** Only of the objects that are being copied, to which their parts may lead back. */
  private val copies = new java.util.IdentityHashMap[AnyRef, AnyRef]()

  def copy(value: AnyRef): AnyRef =
    if (value == null || DeepCopy.isShared(value)) value
    else if (copies.containsKey(value)) copies.get(value)
    else {
      val copied = if (value.getClass.isArray) copyArray(value) else copyInstance(value)
      copies.remove(value)
      copied
    }

  private def copyArray(array: AnyRef): AnyRef = {
    val (element, length) = (array.getClass.getComponentType, Arrays.getLength(array))
    val copied = Arrays.newInstance(element, length)
    copies.put(array, copied)
    if (element.isPrimitive) System.arraycopy(array, 0, copied, 0, length)
    else for (index <- 0 until length) Arrays.set(copied, index, copy(Arrays.get(array, index)))
    copied
  }

  private def copyInstance(instance: AnyRef): AnyRef = {
    val copied = DeepCopy.allocate.invoke(DeepCopy.unsafe, instance.getClass)
    copies.put(instance, copied)
    var kind: Class[_] = instance.getClass
    while (!DeepCopy.isThePlatforms(kind)) {
      for (field <- kind.getDeclaredFields if !Modifier.isStatic(field.getModifiers)) {
        field.setAccessible(true)
        field.set(copied, copy(field.get(instance)))
      }
      kind = kind.getSuperclass
    }
    copied
  }
}
