"""A real pymodbus server, over TCP or a serial line."""

import asyncio
import struct
import threading
from contextlib import contextmanager

from pymodbus.framer import FramerRTU, FramerType
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from tests.support.sensors import Cable, free_port, repeating


def _device():
    holding = [
        SimData(4, values=[1234, -250], datatype=DataType.INT16),
        SimData(6, values=0xFFFF, datatype=DataType.REGISTERS),
        SimData(10, values=[2.5, float("nan")], datatype=DataType.FLOAT32),
        SimData(20, values=[0x86A0, 0x0001], datatype=DataType.REGISTERS),
    ]
    inputs = [SimData(1, values=-100_000, datatype=DataType.INT32)]
    bits = [SimData(0, values=False, datatype=DataType.BITS)]
    return SimDevice(7, simdata=(bits, list(bits), holding, inputs))


@contextmanager
def _serving(make_server):
    async def start():
        server = make_server()
        await server.serve_forever(background=True)
        return server

    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    server = asyncio.run_coroutine_threadsafe(start(), loop).result(30)
    try:
        yield
    finally:
        asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(30)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@contextmanager
def tcp_server(framer=FramerType.SOCKET, port=None):
    port = port or free_port()
    with _serving(lambda: ModbusTcpServer(_device(), framer=framer, address=("127.0.0.1", port))):
        yield f"tcp://127.0.0.1:{port}"


@contextmanager
def serial_server(cable, *, echo=False):
    """The server is on a second pseudo-terminal, wired across to the cable."""
    far = Cable(cable.path.with_name("server"))

    def carry():
        request = cable.read(0.002)
        if echo:
            cable.write(request)
        far.write(request)
        cable.write(far.read(0.002))

    with _serving(lambda: ModbusSerialServer(_device(), port=str(far.path), baudrate=9600)), repeating(carry):
        yield str(cable.path)
    far.unplug()


def rtu_reply(device, value):
    body = struct.pack(">BBBh", device, 3, 2, value)
    return body + FramerRTU.compute_CRC(body).to_bytes(2, "big")
