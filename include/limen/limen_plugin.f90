! The limen plug-in ABI (limen/plugin.h) for Fortran 2008. Compile this file with your own:
!
!     gfortran -O2 -shared -fPIC limen_plugin.f90 my_check.f90 -o my_check.so
!
! and export one function, bind(c, name='limen_plugin_entry'), that returns limen_declare(...).
module limen_plugin
   use, intrinsic :: iso_c_binding
   implicit none
   private

   public :: limen_check, limen_port, limen_batch, limen_host
   public :: limen_input, limen_grid_input, limen_response, limen_limit_state, limen_declare
   public :: limen_arrays, limen_gradients, limen_fail
   public :: limen_string, limen_log, limen_cancelled
   public :: limen_canvas, limen_draw_figure, limen_draw_shape, limen_draw_cells

   integer(c_int32_t), parameter, public :: LIMEN_PLUGIN_ABI = 1
   integer, parameter, public :: LIMEN_THREADING_SERIAL = 0, LIMEN_THREADING_INSTANCE = 1, &
                                 LIMEN_THREADING_REENTRANT = 2
   integer, parameter, public :: LIMEN_MODE_UNSTATED = 0, LIMEN_MODE_DUCTILE = 1, &
                                 LIMEN_MODE_BRITTLE = 2
   integer, parameter, public :: LIMEN_LOG_WARNING = 0, LIMEN_LOG_ERROR = 1
   integer, parameter, public :: LIMEN_FIGURE_GEOMETRY = 0, LIMEN_FIGURE_CHART = 1
   integer, parameter, public :: LIMEN_SHAPE_LINE = 0, LIMEN_SHAPE_DASHED = 1, &
                                 LIMEN_SHAPE_AREA = 2, LIMEN_SHAPE_DOT = 3, &
                                 LIMEN_SHAPE_ARROW = 4, LIMEN_SHAPE_SUPPORT = 5

   integer, parameter :: TEXT_LENGTH = 256

   type, bind(c) :: limen_host
      integer(c_size_t) :: size
      type(c_ptr) :: context, folder
      type(c_funptr) :: log, cancelled
   end type

   type, bind(c) :: limen_batch
      integer(c_size_t) :: size, n_points, n_inputs, n_outputs
      type(c_ptr) :: inputs, outputs, status
      type(c_funptr) :: fail
      type(c_ptr) :: gradients, context
   end type

   type, bind(c) :: limen_canvas
      integer(c_size_t) :: size
      type(c_ptr) :: context
      type(c_funptr) :: figure, shape, cells
   end type

   type, bind(c) :: c_figure
      integer(c_size_t) :: size
      type(c_ptr) :: title, x_label, y_label
      integer(c_int32_t) :: kind, reserved
   end type

   type, bind(c) :: c_shape
      integer(c_size_t) :: size, n_points
      type(c_ptr) :: points, label
      real(c_double) :: width
      integer(c_size_t) :: n_outputs
      type(c_ptr) :: outputs
      integer(c_int32_t) :: kind, reserved
   end type

   type, bind(c) :: c_cells
      integer(c_size_t) :: size, nx, ny
      type(c_ptr) :: x, y, values, label
   end type

   type, bind(c) :: c_input
      integer(c_size_t) :: size
      type(c_ptr) :: name, unit, meaning
      integer(c_size_t) :: length
      real(c_double) :: fallback
      integer(c_int32_t) :: optional, reserved
      integer(c_size_t) :: cells(3)
      real(c_double) :: extent(3)
   end type

   type, bind(c) :: c_output
      integer(c_size_t) :: size
      type(c_ptr) :: name, unit, meaning
      integer(c_int32_t) :: role, mode
   end type

   type, bind(c) :: c_ports
      integer(c_size_t) :: size, n_inputs
      type(c_ptr) :: inputs
      integer(c_size_t) :: n_outputs
      type(c_ptr) :: outputs
   end type

   type, bind(c) :: c_plugin
      integer(c_size_t) :: size
      integer(c_int32_t) :: abi, threading
      type(c_ptr) :: name, summary, ports
      type(c_funptr) :: evaluate, gradient, create, describe, destroy, draw
      integer(c_int32_t) :: quick, reserved
   end type

   ! An input or an output: make one with limen_input, limen_response or limen_limit_state.
   type :: limen_port
      private
      character(kind=c_char) :: name(TEXT_LENGTH), unit(TEXT_LENGTH), meaning(TEXT_LENGTH)
      integer :: length = 1, role = 0, mode = LIMEN_MODE_UNSTATED
      logical :: optional = .false.
      real(c_double) :: fallback = 0, extent(3) = 0
      integer(c_size_t) :: cells(3) = 0
   end type

   ! Holds a descriptor and all that it points to. Declare yours with `save, target`.
   type :: limen_check
      private
      type(c_plugin) :: plugin
      type(c_ports) :: ports
      type(limen_port) :: title
      type(limen_port), allocatable :: given(:)
      type(c_input), allocatable :: inputs(:)
      type(c_output), allocatable :: outputs(:)
   end type

   abstract interface
      function evaluate_function(instance, batch) bind(c) result(code)
         import :: c_ptr, c_int32_t, limen_batch
         type(c_ptr), value :: instance
         type(limen_batch), intent(inout) :: batch
         integer(c_int32_t) :: code
      end function

      ! `config` is a C string of JSON: read it with limen_string.
      function create_function(config, host, instance) bind(c) result(code)
         import :: c_ptr, c_int32_t, limen_host
         type(c_ptr), value :: config
         type(limen_host), intent(in), target :: host
         type(c_ptr), intent(out) :: instance
         integer(c_int32_t) :: code
      end function

      subroutine destroy_routine(instance) bind(c)
         import :: c_ptr
         type(c_ptr), value :: instance
      end subroutine

      ! `inputs` are those of one point.
      function draw_function(instance, inputs, canvas) bind(c) result(code)
         import :: c_ptr, c_double, c_int32_t, limen_canvas
         type(c_ptr), value :: instance
         real(c_double), intent(in) :: inputs(*)
         type(limen_canvas), intent(in) :: canvas
         integer(c_int32_t) :: code
      end function

      subroutine canvas_routine(canvas, item) bind(c)
         import :: c_ptr, limen_canvas
         type(limen_canvas), intent(in) :: canvas
         type(c_ptr), value :: item
      end subroutine

      subroutine fail_routine(batch, point, message) bind(c)
         import :: c_size_t, c_char, limen_batch
         type(limen_batch), intent(inout) :: batch
         integer(c_size_t), value :: point
         character(kind=c_char), intent(in) :: message(*)
      end subroutine

      subroutine log_routine(host, level, message) bind(c)
         import :: c_int32_t, c_char, limen_host
         type(limen_host), intent(in) :: host
         integer(c_int32_t), value :: level
         character(kind=c_char), intent(in) :: message(*)
      end subroutine

      function cancelled_function(host) bind(c) result(cancelled)
         import :: c_int32_t, limen_host
         type(limen_host), intent(in) :: host
         integer(c_int32_t) :: cancelled
      end function
   end interface

contains

   pure function c_text(text) result(characters)
      character(*), intent(in), optional :: text
      character(kind=c_char) :: characters(TEXT_LENGTH)
      integer :: i

      characters = c_null_char
      if (.not. present(text)) return
      do i = 1, min(len_trim(text), TEXT_LENGTH - 1)
         characters(i) = text(i:i)
      end do
   end function

   pure function limen_response(name, unit, meaning) result(port)
      character(*), intent(in) :: name
      character(*), intent(in), optional :: unit, meaning
      type(limen_port) :: port

      port%name = c_text(name)
      port%unit = c_text(unit)
      port%meaning = c_text(meaning)
   end function

   ! An output that is a margin g, with failure at g <= 0.
   pure function limen_limit_state(name, unit, meaning, mode) result(port)
      character(*), intent(in) :: name
      character(*), intent(in), optional :: unit, meaning
      integer, intent(in), optional :: mode
      type(limen_port) :: port

      port = limen_response(name, unit, meaning)
      port%role = 1
      if (present(mode)) port%mode = mode
   end function

   ! With a `fallback` the input is optional; with a `length` it takes that many values.
   pure function limen_input(name, unit, meaning, length, fallback) result(port)
      character(*), intent(in) :: name
      character(*), intent(in), optional :: unit, meaning
      integer, intent(in), optional :: length
      real(c_double), intent(in), optional :: fallback
      type(limen_port) :: port

      port = limen_response(name, unit, meaning)
      port%optional = present(fallback)
      if (present(length)) port%length = length
      if (present(fallback)) port%fallback = fallback
   end function

   ! Takes a field of these cells and lengths, along up to three axes, and refuses any other.
   pure function limen_grid_input(name, cells, extent, unit, meaning) result(port)
      character(*), intent(in) :: name
      integer, intent(in) :: cells(:)
      real(c_double), intent(in) :: extent(size(cells))
      character(*), intent(in), optional :: unit, meaning
      type(limen_port) :: port

      port = limen_input(name, unit, meaning, product(cells))
      port%cells = reshape(cells, [3], pad=[0])
      port%extent = reshape(extent, [3], pad=[0.0_c_double])
   end function

   subroutine declare_ports(check, inputs, outputs)
      type(limen_check), intent(inout), target :: check
      type(limen_port), intent(in) :: inputs(:), outputs(:)
      type(limen_port), pointer :: port
      integer :: i

      check%given = [inputs, outputs]
      allocate (check%inputs(max(size(inputs), 1)), check%outputs(max(size(outputs), 1)))
      do i = 1, size(inputs)
         port => check%given(i)
         check%inputs(i) = c_input(c_sizeof(check%inputs(1)), c_loc(port%name), c_loc(port%unit), &
                                   c_loc(port%meaning), port%length, port%fallback, &
                                   merge(1, 0, port%optional), 0, port%cells, port%extent)
      end do
      do i = 1, size(outputs)
         port => check%given(size(inputs) + i)
         check%outputs(i) = c_output(c_sizeof(check%outputs(1)), c_loc(port%name), &
                                     c_loc(port%unit), c_loc(port%meaning), port%role, port%mode)
      end do
      check%ports = c_ports(c_sizeof(check%ports), size(inputs), c_loc(check%inputs), &
                            size(outputs), c_loc(check%outputs))
   end subroutine

   ! What limen_plugin_entry returns. Leave `threading` out unless the code has no SAVE, no COMMON
   ! and no initialised locals, and is compiled with -frecursive.
   function limen_declare(check, host_abi, name, inputs, outputs, evaluate, summary, threading, &
                          gradient, create, destroy, draw, quick) result(descriptor)
      type(limen_check), intent(inout), target :: check
      integer(c_int32_t), intent(in) :: host_abi
      character(*), intent(in) :: name
      type(limen_port), intent(in) :: inputs(:), outputs(:)
      procedure(evaluate_function) :: evaluate
      character(*), intent(in), optional :: summary
      integer, intent(in), optional :: threading
      procedure(evaluate_function), optional :: gradient
      procedure(create_function), optional :: create
      procedure(destroy_routine), optional :: destroy
      procedure(draw_function), optional :: draw
      logical, intent(in), optional :: quick
      type(c_ptr) :: descriptor

      descriptor = c_null_ptr
      if (host_abi < LIMEN_PLUGIN_ABI) return
      descriptor = c_loc(check%plugin)
      if (allocated(check%given)) return

      call declare_ports(check, inputs, outputs)
      check%title = limen_response(name, meaning=summary)
      check%plugin = c_plugin(c_sizeof(check%plugin), LIMEN_PLUGIN_ABI, LIMEN_THREADING_SERIAL, &
                              c_loc(check%title%name), c_loc(check%title%meaning), &
                              c_loc(check%ports), c_funloc(evaluate), c_null_funptr, &
                              c_null_funptr, c_null_funptr, c_null_funptr, c_null_funptr, 0, 0)
      if (present(quick)) check%plugin%quick = merge(1, 0, quick)
      if (present(threading)) check%plugin%threading = threading
      if (present(gradient)) check%plugin%gradient = c_funloc(gradient)
      if (present(create)) check%plugin%create = c_funloc(create)
      if (present(destroy)) check%plugin%destroy = c_funloc(destroy)
      if (present(draw)) check%plugin%draw = c_funloc(draw)
   end function

   ! x(n_inputs, n_points), to be read only, and y(n_outputs, n_points).
   recursive subroutine limen_arrays(batch, x, y)
      type(limen_batch), intent(in) :: batch
      real(c_double), pointer, intent(out) :: x(:, :), y(:, :)

      call c_f_pointer(batch%inputs, x, [batch%n_inputs, batch%n_points])
      call c_f_pointer(batch%outputs, y, [batch%n_outputs, batch%n_points])
   end subroutine

   ! In a gradient function: dy_dx(n_inputs, n_outputs, n_points).
   recursive subroutine limen_gradients(batch, dy_dx)
      type(limen_batch), intent(in) :: batch
      real(c_double), pointer, intent(out) :: dy_dx(:, :, :)

      call c_f_pointer(batch%gradients, dy_dx, [batch%n_inputs, batch%n_outputs, batch%n_points])
   end subroutine

   ! Fails a point, counted from 1.
   recursive subroutine limen_fail(batch, point, message)
      type(limen_batch), intent(inout) :: batch
      integer, intent(in) :: point
      character(*), intent(in) :: message
      procedure(fail_routine), pointer :: fail

      call c_f_procpointer(batch%fail, fail)
      call fail(batch, int(point - 1, c_size_t), trim(message)//c_null_char)
   end subroutine

   subroutine limen_log(host, level, message)
      type(limen_host), intent(in) :: host
      integer, intent(in) :: level
      character(*), intent(in) :: message
      procedure(log_routine), pointer :: log

      call c_f_procpointer(host%log, log)
      call log(host, int(level, c_int32_t), trim(message)//c_null_char)
   end subroutine

   logical function limen_cancelled(host)
      type(limen_host), intent(in) :: host
      procedure(cancelled_function), pointer :: cancelled

      call c_f_procpointer(host%cancelled, cancelled)
      limen_cancelled = cancelled(host) /= 0
   end function

   subroutine put(canvas, address, item)
      type(limen_canvas), intent(in) :: canvas
      type(c_funptr), intent(in) :: address
      type(c_ptr), intent(in) :: item
      procedure(canvas_routine), pointer :: routine

      call c_f_procpointer(address, routine)
      call routine(canvas, item)
   end subroutine

   ! Begins a figure, which takes the shapes and cells that follow. The default is a geometry.
   subroutine limen_draw_figure(canvas, title, kind, x_label, y_label)
      type(limen_canvas), intent(in) :: canvas
      character(*), intent(in) :: title
      integer, intent(in), optional :: kind
      character(*), intent(in), optional :: x_label, y_label
      character(kind=c_char), target :: texts(TEXT_LENGTH, 3)
      type(c_figure), target :: figure

      texts = reshape([c_text(title), c_text(x_label), c_text(y_label)], shape(texts))
      figure = c_figure(c_sizeof(figure), c_loc(texts), c_null_ptr, c_null_ptr, &
                        LIMEN_FIGURE_GEOMETRY, 0)
      if (present(kind)) figure%kind = kind
      if (present(x_label)) figure%x_label = c_loc(texts(1, 2))
      if (present(y_label)) figure%y_label = c_loc(texts(1, 3))
      call put(canvas, canvas%figure, c_loc(figure))
   end subroutine

   ! `outputs` are the places, from 1, of its limit states. If x and y differ in size, it is refused
   ! as having no points.
   subroutine limen_draw_shape(canvas, kind, x, y, label, width, outputs)
      type(limen_canvas), intent(in) :: canvas
      integer, intent(in) :: kind
      real(c_double), intent(in) :: x(:), y(:)
      character(*), intent(in), optional :: label
      real(c_double), intent(in), optional :: width
      integer, intent(in), optional :: outputs(:)
      character(kind=c_char), target :: text(TEXT_LENGTH)
      real(c_double), allocatable, target :: points(:, :)
      integer(c_size_t), allocatable, target :: places(:)
      type(c_shape), target :: item

      text = c_text(label)
      item = c_shape(c_sizeof(item), size(x), c_null_ptr, c_null_ptr, 0, 0, c_null_ptr, kind, 0)
      if (size(x) > 0 .and. size(x) == size(y)) then
         allocate (points(2, size(x)))
         points(1, :) = x
         points(2, :) = y
         item%points = c_loc(points)
      end if
      if (present(label)) item%label = c_loc(text)
      if (present(width)) item%width = width
      if (present(outputs)) item%n_outputs = size(outputs)
      if (item%n_outputs > 0) then
         allocate (places(size(outputs)))
         places(:) = outputs - 1
         item%outputs = c_loc(places)
      end if
      call put(canvas, canvas%shape, c_loc(item))
   end subroutine

   ! values(nx, ny), between the edges x(nx + 1) and y(ny + 1); other sizes are refused likewise.
   subroutine limen_draw_cells(canvas, x, y, values, label)
      type(limen_canvas), intent(in) :: canvas
      real(c_double), intent(in) :: x(:), y(:), values(:, :)
      character(*), intent(in), optional :: label
      character(kind=c_char), target :: text(TEXT_LENGTH)
      real(c_double), allocatable, target :: numbers(:)
      type(c_cells), target :: cells

      text = c_text(label)
      cells = c_cells(c_sizeof(cells), size(values, 1), size(values, 2), c_null_ptr, c_null_ptr, &
                      c_null_ptr, c_null_ptr)
      if (size(values) > 0 .and. all(shape(values) + 1 == [size(x), size(y)])) then
         allocate (numbers(size(x) + size(y) + size(values)))
         numbers(:) = [x, y, values]
         cells%x = c_loc(numbers)
         cells%y = c_loc(numbers(size(x) + 1))
         cells%values = c_loc(numbers(size(x) + size(y) + 1))
      end if
      if (present(label)) cells%label = c_loc(text)
      call put(canvas, canvas%cells, c_loc(cells))
   end subroutine

   ! A C string, such as `config` or `host%folder`, as a Fortran one. NULL gives ''.
   function limen_string(address) result(text)
      type(c_ptr), intent(in) :: address
      character(:), allocatable :: text
      character(kind=c_char), pointer :: characters(:)
      integer :: length

      if (.not. c_associated(address)) then
         text = ''
         return
      end if
      call c_f_pointer(address, characters, [huge(length)])
      length = 0
      do while (characters(length + 1) /= c_null_char)
         length = length + 1
      end do
      allocate (character(length) :: text)
      if (length > 0) text = transfer(characters(:length), text)
   end function

end module
