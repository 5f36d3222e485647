import { Module } from '@nestjs/common';
import { ApiDescription } from './api-description.js';
import { DescriptionsController } from './descriptions.controller.js';

@Module({ controllers: [DescriptionsController], providers: [ApiDescription] })
export class DescriptionsModule {}
