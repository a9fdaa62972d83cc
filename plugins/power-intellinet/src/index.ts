import { definePlugin } from '@cellrig/core';
import { driver } from './driver.js';

export default definePlugin({ drivers: [driver] });
