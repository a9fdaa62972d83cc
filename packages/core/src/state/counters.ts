export type CounterName = 'msisdn' | 'lac' | 'rac' | 'cellid' | 'bvci' | 'zmq_port';
